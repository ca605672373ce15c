// The C main around matiec's output, and the two streams that it speaks. All numbers are 32 bits, little-endian.
//   In, for each scan:  elapsed ms, interrupt or -1, count, then count × (piece, start, size, bytes).
//   Out, for each scan: (piece, its bytes) for each piece that changed, then -1.

/** The tasks of the configuration, each with the C calls of its programs. */
function tasksOf(text) {
  const instances = [...text.matchAll(/^ +PROGRAM (\w+) WITH (\w+) : (\w+);/gm)];
  return [...text.matchAll(/^ +TASK (\w+)\((.*)$/gm)].map(([, name, settings]) => {
    const trigger = /SINGLE := (\w+)/.exec(settings)?.[1];
    return {
      isScan: settings.includes('@scan'),
      periodMs: Number(/INTERVAL := T#(\d+)ms/.exec(settings)?.[1]),
      pointer: trigger && new RegExp(`^ +${trigger} : BOOL;\\s*\\(\\* @I(\\d+)`, 'm').exec(text)?.[1],
      calls: instances
        .filter(([, , task]) => task === name)
        .map(([, instance, , type]) => `${type.toUpperCase()}_body__(&${instance.toUpperCase()});`)
        .join(' '),
    };
  });
}

/** Tasks run in the order that verify/simulation.ts states, so matiec's own scheduler is not used. */
export function schedule(text) {
  const tasks = tasksOf(text);
  return [
    ...tasks.filter(({ isScan }) => isScan).map(({ calls }) => calls),
    ...tasks
      .filter(({ isScan, periodMs }) => !isScan && periodMs)
      .sort((a, b) => a.periodMs - b.periodMs)
      .map(({ periodMs, calls }) => `if (now / ${periodMs} > before / ${periodMs}) { ${calls} }`),
    ...tasks
      .filter(({ pointer }) => pointer)
      .map(({ pointer, calls }) => `if (event == ${Number(pointer)}) { ${calls} }`),
  ].join('\n    ');
}

/** `located` is LOCATED_VARIABLES.h. It cannot be included, as matiec also spills the names of other globals into it. */
export function preamble(text, located) {
  const nameOf = (keyword) => new RegExp(`^ *${keyword} (\\w+)`, 'm').exec(text)[1];
  return `#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "${nameOf('RESOURCE')}.c"
#include "${nameOf('CONFIGURATION')}.c"

TIME __CURRENT_TIME;
BOOL __DEBUG;
#define __LOCATED_VAR(type, name, ...) type value_##name; type *name = &value_##name;
${(located.match(/__LOCATED_VAR\(.*?\)/g) ?? []).join('\n')}`;
}

export function mainSource(text, located, pieces) {
  return `${preamble(text, located)}

static struct { char *at, *last; int size; } pieces[${pieces.length + 1}];
static int piece_count;

static void add_piece(void *at, int size) {
  pieces[piece_count].at = at;
  pieces[piece_count].last = calloc(1, size);
  pieces[piece_count++].size = size;
}

static int next_number(void) {
  int number;
  if (fread(&number, 4, 1, stdin) != 1) exit(0);
  return number;
}

int main(void) {
  long long now = 0;
  config_init__();
  ${pieces.map(({ path, size }) => `add_piece(&${path}, ${size});`).join('\n  ')}
  for (int scan = 0;; scan++) {
    long long before = now;
    int elapsed = next_number(), event = next_number(), end = -1;
    if (scan) now += elapsed;
    __CURRENT_TIME.tv_sec = now / 1000;
    __CURRENT_TIME.tv_nsec = now % 1000 * 1000000;
    for (int left = next_number(); left > 0; left--) {
      char *at = pieces[next_number()].at;
      at += next_number();
      fread(at, next_number(), 1, stdin);
    }
    ${schedule(text)}
    for (int i = 0; i < piece_count; i++) {
      if (!memcmp(pieces[i].at, pieces[i].last, pieces[i].size)) continue;
      memcpy(pieces[i].last, pieces[i].at, pieces[i].size);
      fwrite(&i, 4, 1, stdout);
      fwrite(pieces[i].at, pieces[i].size, 1, stdout);
    }
    fwrite(&end, 4, 1, stdout);
    fflush(stdout);
  }
}
`;
}

export function encodeStimuli(steps, pieces) {
  const pieceAt = new Map();
  pieces.forEach(({ offset, size }, piece) => {
    for (let i = 0; i < size; i++) pieceAt.set(offset + i, piece);
  });
  const stream = Buffer.alloc(steps.reduce((total, { writes }) => total + 12 + 20 * writes.length, 0));
  let at = 0;
  const put = (...numbers) => numbers.forEach((number) => (at = stream.writeInt32LE(number, at)));
  for (const { elapsedMs, interrupt = -1, writes } of steps) {
    put(elapsedMs, interrupt, writes.length);
    for (const { offset, bytes } of writes) {
      const piece = pieceAt.get(offset);
      put(piece, offset - pieces[piece].offset, bytes.length);
      at += bytes.copy(stream, at);
    }
  }
  return stream.subarray(0, at);
}

/** Gives a function that applies the next scan's changes to a device image. It returns false if the stream ends first. */
export function replay(stream, pieces, image) {
  let at = 0;
  return () => {
    while (at + 4 <= stream.length) {
      const piece = pieces[stream.readInt32LE((at += 4) - 4)];
      if (!piece) return true;
      for (let i = 0; i < piece.size; i++) image[piece.offset + i] = stream[at++];
    }
    return false;
  };
}
