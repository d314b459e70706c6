// Which rules a search finds, and in what order.

import { OWN_FILE, type Rule } from "../engine/protocol";

/** The folder of a built-in rule. */
export function topicOf(rule: Rule): string {
  return rule.file.split("/")[1] ?? rule.file;
}

const plain = (text: string) => text.toLowerCase().replaceAll("?", "");

/** The rules that hold every word of `query`: first those with the words in their names, and then the simplest. */
export function matching(rules: Rule[], query: string, topic: string): Rule[] {
  const words = plain(query).split(/\s+/).filter(Boolean);
  const ranked = rules.flatMap((rule) => {
    // Each field is searched together with those before it.
    const fields = [rule.name, rule.doc, rule.from, [rule.to, rule.file, ...rule.formulas, ...rule.when].join(" ")];
    const depth = fields.findIndex((_, last) => {
      const text = plain(fields.slice(0, last + 1).join(" "));
      return words.every((word) => text.includes(word));
    });
    if (depth < 0 || (topic && topicOf(rule) !== topic)) return [];
    const isFirst = rule.name === query.trim() || rule.file === OWN_FILE;
    return [{ rule, rank: isFirst ? -1 : depth, intricacy: intricacy(rule) }];
  });
  return ranked.sort((a, b) => a.rank - b.rank || a.intricacy - b.intricacy).map(({ rule }) => rule);
}

/** Lowest for what a table of integrals would begin with: a short integral that is done in one step. */
function intricacy({ from, to, when }: Rule): number {
  const isTableEntry = from.startsWith("integrate(") && !from.startsWith("integrate(?f") && !to.includes("integrate(");
  return (isTableEntry ? 0 : 1000) + [from, to, ...when].join().length;
}
