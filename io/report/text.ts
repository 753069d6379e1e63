// Whatever a user wrote passes through here on its way into a page, so that it stays text.

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Safe between tags and in quoted attributes, of HTML and of SVG. Characters that XML forbids become U+FFFD. */
export function escapeText(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]).replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd');
}

/** JSON that cannot end the script element that holds it. */
export function embeddedJson(value: unknown): string {
  return JSON.stringify(value).replaceAll('<', '\\u003c');
}

/** Whole numbers in full, others to so many significant digits. */
export function formatNumber(value: number, digits = 4): string {
  if (Number.isNaN(value)) return '–';
  if (!Number.isFinite(value)) return value > 0 ? '∞' : '−∞';
  const size = Math.abs(value);
  const rounded = Number.isInteger(value) && size < 1e12 ? size : Number(size.toPrecision(digits));
  const plain = rounded === 0 || (rounded >= 1e-3 && rounded < 1e12);
  const text = plain ? rounded.toLocaleString('en-US', { maximumFractionDigits: 12 }) : rounded.toExponential().replace('e+', 'e');
  return `${value < 0 ? '-' : ''}${text}`.replaceAll('-', '−');
}

export function withUnit(label: string, unit?: string): string {
  return unit ? `${label} (${unit})` : label;
}
