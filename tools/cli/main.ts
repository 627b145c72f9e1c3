#!/usr/bin/env node
// The e1459a command. Each subcommand loads only when it is used, which keeps start-up short.
import { packageVersion } from '../assets.js';
import { UserError, quoted } from '../errors.js';
import { type Subcommand, columns, helpText, parseInvocation } from './subcommand.js';

const SUBCOMMANDS = new Map<string, [summary: string, load: () => Promise<{ default: Subcommand }>]>([
  ['sim', ['Run the instrument on this computer', () => import('./sim.js')]],
]);
const USAGE_FAULT = 2;

function overview(): string {
  const rows = columns([...SUBCOMMANDS].map(([name, [summary]]) => [name, summary]));
  return `A stand-in for the HP E1459A digital input module.\n\nUsage: e1459a COMMAND [options]\n\n${rows}
\nEach command takes --help. To start: e1459a term`;
}

async function main([name = '--help', ...words]: string[]): Promise<void> {
  if (['--help', '-h', 'help'].includes(name)) return console.log(overview());
  if (name === '--version') return console.log(packageVersion());
  const [summary, load] = SUBCOMMANDS.get(name) ?? [];
  if (!summary || !load) throw new UserError(`unknown command ${quoted(name)}; see e1459a --help`);
  const { default: subcommand } = await load();
  if (words.includes('--help') || words.includes('-h')) return console.log(helpText(name, summary, subcommand));
  await subcommand.run(parseInvocation(name, subcommand, words));
}

main(process.argv.slice(2)).catch((error: unknown) => {
  if (!(error instanceof UserError)) throw error;
  process.stderr.write(`e1459a: ${error.message}\n`, () => process.exit(USAGE_FAULT));
});
