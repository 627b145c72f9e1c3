// Writes the board's command tree as source, so that the board builds nothing at start-up. Equal branches are shared.
import { BOARD_TREE } from '../../firmware/boards/tree.js';
import { BOARD_COMMANDS } from '../../firmware/commands/table.js';

export function treeSource(): string {
  const rows: unknown[] = BOARD_COMMANDS;
  const names = new Map<string, string>();

  function express(value: unknown): string {
    if (typeof value === 'number') return String(value);
    if (rows.includes(value)) return `BOARD_COMMANDS[${rows.indexOf(value)}]`;
    const fields = Object.entries(value as object).map(([key, child]) => `${JSON.stringify(key)}: ${express(child)}`);
    const literal = `{ ${fields.join(', ')} }`;
    if (!names.has(literal)) names.set(literal, `node${names.size}`);
    return names.get(literal) as string;
  }

  const root = express(BOARD_TREE);
  const nodes = [...names].map(([literal, name]) => `const ${name} = ${literal};`);
  return `import { BOARD_COMMANDS } from '../commands/table.js';
    export const BOARD_TREE = (function () { ${nodes.join('\n')} return ${root}; })();`;
}
