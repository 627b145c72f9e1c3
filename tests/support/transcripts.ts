// Reads tests/conformance. Each case starts from power-on and must leave the error queue empty.
//   == title     starts a case
//   > text       sends the text and LF;  >> "json" sends exactly that string
//   < text       the next reply;         << "json" the same, as JSON
import { readFileSync, readdirSync } from 'node:fs';

export interface Transcript {
  title: string;
  packets: string[];
  replies: string[];
}

const FOLDER = new URL('../conformance/', import.meta.url);

function parseCase(text: string): Transcript {
  const [title, ...lines] = [...text.split('\n'), '> SYST:ERR?', '< +0,"No error"'];
  const packets = lines
    .filter((line) => line.startsWith('>'))
    .map((line) => (line.startsWith('>> ') ? JSON.parse(line.slice(3)) : `${line.slice(2)}\n`));
  const replies = lines
    .filter((line) => line.startsWith('<'))
    .map((line) => (line.startsWith('<< ') ? JSON.parse(line.slice(3)) : line.slice(2)));
  return { title, packets, replies };
}

export const TRANSCRIPTS = readdirSync(FOLDER)
  .filter((name) => name.endsWith('.txt'))
  .flatMap((name) => readFileSync(new URL(name, FOLDER), 'utf8').split(/^== /m).slice(1).map(parseCase));

/** A board has run for a while before its first command, so its log's times are later by that much. */
export function withTimesFromFirstEdge(reply: string) {
  let first: number;
  return reply.replace(/\+(\d{3,})(?=,\+\d+,\+[01]\b)/g, (_all, micros) => `+${micros - (first ??= Number(micros))}`);
}
