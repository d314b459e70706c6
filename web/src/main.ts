// Starts the page. Each view watches the state, and asks an engine of its own.

import { bindControls } from "./views/controls";
import { startEditor } from "./views/editor";
import { showExamples } from "./views/examples";
import { startSolver } from "./views/solver";
import { startTable } from "./views/table";

bindControls();
startSolver();
showExamples();
startEditor();
startTable();
