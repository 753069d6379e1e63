// The manual's tables of keys, in Markdown.
import { toDocument } from './document.js';
import { allowedValues, alternatives, itemShape, members, scenarioShape, snakeCase, type Shape } from './shape.js';

const MARKER = '<!-- From here on, written by `node scripts/scenario-reference.js`. -->';
const TYPE_NAMES: Record<string, string> = { integer: 'whole number', boolean: 'true or false', string: 'text', object: 'table' };

function code(value: unknown): string {
  return `\`${JSON.stringify(value)}\``;
}

function typeName(shape: Shape): string {
  const names = alternatives(shape).flatMap((form) => {
    if (allowedValues(form).length > 0) return allowedValues(form).map(code);
    if (form.dimension) return form.dimension === 'clock' ? 'clock time' : snakeCase(form.dimension).replace('_', ' ');
    if (form.type === 'array') return `${form.prefixItems ? `${form.prefixItems.length} ×` : 'list of'} ${typeName(itemShape(form, 0))}`;
    return form.isPath ? 'path' : (TYPE_NAMES[String(form.type)] ?? String(form.type ?? 'any'));
  });
  return [...new Set(names)].join(', ');
}

/** The tables with fixed keys that a value may be or list, one for each kind. */
function tablesOf(shape: Shape): Shape[] {
  return alternatives(shape).flatMap((form) => (form.type === 'array' ? tablesOf(itemShape(form, 0)) : form.properties ? [form] : []));
}

function isList(shape: Shape): boolean {
  return alternatives(shape).every((form) => form.type === 'array');
}

/** A key that several kinds share alike has one row. */
function rowsOf(tables: Shape[]): string[] {
  const kindsByRow = new Map<string, unknown[]>();
  for (const table of tables) {
    for (const { key, fileKey, shape } of members(table)) {
      const given = shape.default !== undefined && tablesOf(shape).length === 0;
      const fallback = table.required?.includes(key) ? 'required' : given ? code(toDocument(shape.default, shape, 'physical')) : '';
      const meaning = (shape.description ?? alternatives(shape)[0].description ?? '').replaceAll('|', '\\|');
      const row = `| \`${fileKey}\` | ${typeName(shape)} | ${key === 'kind' && !given ? '' : fallback} | ${meaning}`;
      kindsByRow.set(row, [...(kindsByRow.get(row) ?? []), ...(key === 'kind' ? [] : allowedValues(table.properties?.kind))]);
    }
  }
  const allKinds = tables.flatMap((table) => allowedValues(table.properties?.kind)).length;
  const rows = [...kindsByRow].map(
    ([row, kinds]) => `${row}${kinds.length > 0 && kinds.length < allKinds ? ` (${kinds.join(', ')})` : ''} |`,
  );
  const isKind = (row: string): number => Number(row.startsWith('| `kind` |'));
  return rows.sort((a, b) => isKind(b) - isKind(a));
}

/** `described` remembers each table's heading, so that one that is used twice, or within itself, is listed once. */
function section(path: string, shape: Shape, described: Map<string, string>): string[] {
  const tables = tablesOf(shape);
  const rows = rowsOf(tables);
  if (rows.length === 0) return [];
  const heading = path === '' ? 'Top level' : isList(shape) ? `\`[[${path}]]\`` : `\`[${path}]\``;
  const earlier = described.get(rows.join('\n'));
  if (earlier) return [`### ${heading}`, `The keys of ${earlier}.`];
  described.set(rows.join('\n'), heading);
  return [
    `### ${heading}`,
    ['| Key | Value | Default | Meaning |', '|---|---|---|---|', ...rows].join('\n'),
    ...[...groupByKey(tables)].flatMap(([key, shapes]) => section(path ? `${path}.${key}` : key, { anyOf: shapes }, described)),
  ];
}

function groupByKey(tables: Shape[]): Map<string, Shape[]> {
  const groups = new Map<string, Shape[]>();
  for (const { fileKey, shape } of tables.flatMap(members)) {
    const others = (groups.get(fileKey) ?? []).filter((each) => JSON.stringify(each) !== JSON.stringify(shape));
    groups.set(fileKey, [...others, shape]);
  }
  return groups;
}

/** The manual with everything after its marker written anew. */
export function withKeyTables(manual: string): string {
  return `${manual.split(MARKER)[0]}${[MARKER, ...section('', scenarioShape(), new Map())].join('\n\n')}\n`;
}
