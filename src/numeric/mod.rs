//! Evaluation in floats and high precision, checking an answer, and quadrature.
