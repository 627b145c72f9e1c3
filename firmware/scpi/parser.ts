// Turns one program message unit into a step. Every argument is checked here, before anything acts.
// On a board even a token that is skipped costs time, so the rare cases have functions of their own.
// CR and LF are never white space here, so a packet that parses needs no framing.
import type { Command, Parameter, Step } from './command.js';
import { MISSING_PARAMETER, PARAMETER_NOT_ALLOWED, SUFFIX_OUT_OF_RANGE, UNDEFINED_HEADER } from './errors.js';
import { scanPieces } from './lexer.js';
import type { TreeNode } from './tree.js';

/** Finds a child that takes a suffix, and adds the suffix to `values`. */
function anySuffix<Context>(node: TreeNode<Context>, word: string, values: unknown[]): TreeNode<Context> | number {
  let end = word.length;
  while (word[end - 1] <= '9' && word[end - 1] >= '0') end--;
  const child = node[(word.substr(0, end) + 'n') as `${string}n`];
  if (!child) return UNDEFINED_HEADER;
  const suffix = end < word.length ? parseInt(word.substr(end, 9), 10) : (child.lowest as number);
  values.push(suffix);
  return suffix < (child.lowest as number) || suffix > (child.highest as number) ? SUFFIX_OUT_OF_RANGE : child;
}

function usualSuffix<Context>(node: TreeNode<Context>, word: string, values: unknown[]): TreeNode<Context> | number {
  const known = node[(word + 's') as `${string}s`];
  if (!known) return anySuffix(node, word, values);
  values.push(known.suffix);
  return known.child;
}

function addParameters<Context>(step: Step<Context>, wanted: Parameter[], given: string[]): Step<Context> | number {
  let at = 0;
  for (const parameter of wanted) {
    const text = given[at++];
    if (!text) return parameter.optional && text === undefined ? step : MISSING_PARAMETER;
    const value = parameter.convert(text, parameter);
    if (typeof value === 'object') return value.error;
    step.values.push(value);
  }
  return given[at] === undefined ? step : PARAMETER_NOT_ALLOWED;
}

function textPieces<Context>(step: Step<Context>, text: string): string[] {
  step.hasText = true;
  return scanPieces(text, ',');
}

function withParameters<Context>(step: Step<Context>, wanted?: Parameter[], text?: string): Step<Context> | number {
  if (!wanted) return PARAMETER_NOT_ALLOWED;
  if (!text) return addParameters(step, wanted, []);
  return addParameters(step, wanted, wanted[0].isText ? textPieces(step, text) : text.split(','));
}

/** Parses a trimmed unit whose header starts at the root. Returns a step or an error number. */
export function parseUnit<Context>(node: TreeNode<Context>, context: Context, unit: string): Step<Context> | number {
  const gap = unit.indexOf(' ');
  const parts = (gap < 0 ? unit : unit.substr(0, gap)).toUpperCase().split('?');
  const values: unknown[] = [context];
  for (const word of parts[0].split(':')) {
    node = node[word as Uppercase<string>] || (usualSuffix(node, word, values) as TreeNode<Context>);
    if (typeof node === 'number') return node;
  }
  const command: Command<Context> | undefined | false =
    parts[1] === undefined ? node.setting : !parts[1] && parts[2] === undefined && node.query;
  if (!command) return UNDEFINED_HEADER;
  const step = { run: command.run, values, onPort: command.onPort };
  if (gap >= 0) return withParameters(step, command.parameters, unit.substr(gap + 1));
  return command.parameters ? withParameters(step, command.parameters) : step;
}

/** The header path that a unit leaves for the next one. */
export function pathAfter(unit: string): string {
  const gap = unit.indexOf(' ');
  return unit.substr(0, unit.lastIndexOf(':', gap < 0 ? unit.length : gap) + 1);
}
