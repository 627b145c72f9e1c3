// The tree of mnemonics. It is built at start-up on a computer, and by the bundler for a board.
import type { Command } from './command.js';

/** Children go by upper-case mnemonic, so they never collide with these fields or with JavaScript's own. */
export interface TreeNode<Context> {
  [mnemonic: Uppercase<string>]: TreeNode<Context> | undefined;
  /** A child that takes a numeric suffix is filed under its mnemonic and `n`. */
  [suffixed: `${string}n`]: TreeNode<Context> | undefined;
  query?: Command<Context>;
  setting?: Command<Context>;
  lowest?: number;
  highest?: number;
}

export interface Mnemonic {
  short: string;
  long: string;
  suffix?: { lowest: number; highest: number };
}

function parseMnemonic(word: string): Mnemonic {
  const parts = word.split('<');
  const long = parts[0].toUpperCase();
  const short = parts[0]
    .split('')
    .filter((letter) => letter === letter.toUpperCase())
    .join('');
  if (parts.length === 1) return { short, long };
  const range = parts[1].slice(0, -1).split('-').map(Number);
  return { short, long, suffix: { lowest: range[0], highest: range[1] } };
}

function withAndWithoutOptions(header: string): string[] {
  const open = header.indexOf('[');
  if (open < 0) return [header];
  const close = header.indexOf(']');
  const choices = header.slice(open + 1, close).split('|');
  return ['', ...choices].flatMap((choice) =>
    withAndWithoutOptions(header.slice(0, open) + choice + header.slice(close + 1)),
  );
}

/** Every path of mnemonics that a row's header stands for, the shortest first. */
export function headerPaths(header: string): Mnemonic[][] {
  return withAndWithoutOptions(header.replace('?', '')).map((path) => path.split(':').map(parseMnemonic));
}

export function buildTree<Context>(commands: Command<Context>[]): TreeNode<Context> {
  const root: TreeNode<Context> = {};
  for (const command of commands) {
    const kind = command.header.endsWith('?') ? 'query' : 'setting';
    for (const path of headerPaths(command.header)) {
      let node = root;
      for (const { short, long, suffix } of path) {
        const key = (name: string): Uppercase<string> => (suffix ? `${name}n` : name) as Uppercase<string>;
        node = node[key(short)] = node[key(long)] ??= { ...suffix };
      }
      if (node[kind]) throw new Error(`${command.header} is in the command table twice`);
      node[kind] = command;
    }
  }
  return root;
}
