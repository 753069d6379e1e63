import { distance } from 'fastest-levenshtein';
import { allowedValues, alternatives, keyName, members, scenarioShape, type KeyPath, type Shape } from './shape.js';

/** The candidate that `word` most likely is a misspelling, or a part, of. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[\s_'-]/g, '');
  const typed = plain(word);
  const ranked = candidates.map((name) => ({ name, edits: distance(typed, plain(name)) })).sort((a, b) => a.edits - b.edits);
  if (ranked[0]?.edits <= Math.min(typed.length - 1, Math.max(2, typed.length / 3))) return ranked[0].name;
  return ranked.find(({ name }) => typed.length > 3 && (plain(name).includes(typed) || typed.includes(plain(name))))?.name;
}

export function quoteAll(values: readonly unknown[]): string {
  const quoted = [...new Set(values)].map((value) => JSON.stringify(value));
  return quoted.length > 1 ? `${quoted.slice(0, -1).join(', ')} or ${quoted.at(-1)}` : quoted[0];
}

function hasKey(table: Shape, key: string): boolean {
  return members(table).some((member) => member.fileKey === key);
}

/** What to do about `key`, which `table` does not have. `declared` holds the table's other kinds. */
export function adviceOnUnknownKey(key: string, path: KeyPath, table: Shape, declared: Shape): string {
  const kinds = alternatives(declared).flatMap((form) => (hasKey(form, key) ? allowedValues(form.properties?.kind) : []));
  if (kinds.length > 0) return `It goes with kind = ${quoteAll(kinds)}.`;
  const known = members(table).map((member) => member.fileKey);
  const meant = nearest(key, known);
  if (meant) return `Did you mean ${keyName([...path, meant])}?`;
  if (hasKey(scenarioShape(), key)) return 'It belongs at the top of the file, before the first [section].';
  const homes = members(scenarioShape()).filter(({ shape }) => alternatives(shape).some((form) => hasKey(form, key)));
  if (homes.length > 0) return `It belongs under ${homes.map(({ fileKey }) => `[${fileKey}]`).join(' or ')}.`;
  if (key === 'threads') return 'Give it on the command line, as --threads.';
  return `The keys here are: ${known.join(', ')}.`;
}
