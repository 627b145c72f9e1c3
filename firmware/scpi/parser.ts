// Turns one program message unit into a step. Every argument is checked here, before anything acts.
// On a board each token of this file costs time on a command's first use, so it leans on built-ins.
import type { Parameter, Step } from './command.js';
import { MISSING_PARAMETER, PARAMETER_NOT_ALLOWED, SUFFIX_OUT_OF_RANGE, UNDEFINED_HEADER } from './errors.js';
import { splitParameters } from './lexer.js';
import type { TreeNode } from './tree.js';

const NO_PARAMETERS: Parameter[] = [];

/** Finds a child that takes a suffix, and adds the suffix to `values`. */
function suffixedChild<Context>(node: TreeNode<Context>, word: string, values: unknown[]): TreeNode<Context> | number {
  let end = word.length;
  while (word[end - 1] <= '9' && word[end - 1] >= '0') end--;
  const child = node[(word.substr(0, end) + 'n') as `${string}n`];
  if (!child) return UNDEFINED_HEADER;
  const suffix = end < word.length ? parseInt(word.substr(end, 9), 10) : (child.lowest as number);
  values.push(suffix);
  return suffix < (child.lowest as number) || suffix > (child.highest as number) ? SUFFIX_OUT_OF_RANGE : child;
}

function addParameters<Context>(step: Step<Context>, wanted: Parameter[], given: string[]): Step<Context> | number {
  if (given.length > wanted.length) return PARAMETER_NOT_ALLOWED;
  let at = 0;
  for (const parameter of wanted) {
    const text = given[at++];
    if (!text) return parameter.optional ? step : MISSING_PARAMETER;
    const value = parameter.convert(text, parameter);
    if (typeof value === 'object') return value.error;
    if (typeof value === 'string') step.hasText = true;
    step.values.push(value);
  }
  return step;
}

/** Parses a trimmed unit whose header starts at the root. Returns a step or an error number. */
export function parseUnit<Context>(tree: TreeNode<Context>, context: Context, unit: string): Step<Context> | number {
  const gap = unit.indexOf(' ');
  const header = (gap < 0 ? unit : unit.substr(0, gap)).toUpperCase();
  const isQuery = header.substr(-1) === '?';
  const values: unknown[] = [context];
  let node: TreeNode<Context> | number = tree;
  for (const word of header
    .slice(header[0] === ':' && header[1] !== '*' ? 1 : 0, isQuery ? -1 : undefined)
    .split(':')) {
    node = node[word as Uppercase<string>] || suffixedChild(node, word, values);
    if (typeof node === 'number') return node;
  }
  const command = isQuery ? node.query : node.setting;
  if (!command) return UNDEFINED_HEADER;
  const step = { run: command.run, values, onPort: command.onPort };
  if (gap < 0 && !command.parameters) return step;
  return addParameters(step, command.parameters || NO_PARAMETERS, splitParameters(unit, gap));
}

/** The header path that a unit leaves for the next one. */
export function pathAfter(unit: string): string {
  const gap = unit.indexOf(' ');
  return unit.substr(0, unit.lastIndexOf(':', gap < 0 ? unit.length : gap) + 1);
}
