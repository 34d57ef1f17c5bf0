// Cells as spreadsheets put them on the clipboard: tabs between, and quotes around one that has a line break.

const QUOTED = /"((?:[^"]|"")*)"(?=\t|\r?\n|$)/y;
const BARE = /[^\t\n]*/y;

export function parseCells(text) {
  const lines = [[]];
  const source = text.replace(/\r?\n$/, "");
  for (let at = 0; at <= source.length; at += 1) {
    QUOTED.lastIndex = BARE.lastIndex = at;
    // Spreadsheets quote only where they must, so any other quotes are part of the text.
    const quoted = QUOTED.exec(source);
    const isWrapped = quoted && /[\t\n"]/.test(quoted[1]);
    lines.at(-1).push((isWrapped ? quoted[1].replaceAll('""', '"') : BARE.exec(source)[0]).replace(/\r\n?/g, "\n").trim());
    at = isWrapped ? QUOTED.lastIndex + (source[QUOTED.lastIndex] === "\r") : BARE.lastIndex;
    if (source[at] === "\n") lines.push([]);
  }
  return lines.map((line) => line.map((cell) => cell.replace(/^'(?='*\s*[=+\-@])/, "")));
}

// A spreadsheet would run text that starts like a formula, unless an apostrophe comes first.
const guarded = (text) => (/^'*\s*[=+\-@]/.test(text) ? `'${text}` : text);
const wrapped = (text) => (/[\t\n]|^"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

export const writeCells = (lines) => lines.map((line) => line.map((text) => wrapped(guarded(text))).join("\t")).join("\r\n") + "\r\n";
