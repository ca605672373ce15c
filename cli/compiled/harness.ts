// The C that stands in for main.c and the hooks, and runs the program at our command.
//
// Every message starts with its length. A request then has a command and its argument. An answer has an outcome.
// To run, the request goes on with changes to the image, the answer of each hook, and the words of buffer memory.
// The answer goes on with changes and, as doubles, the hardware calls: each is its hook, its number of inputs, and
// those. Changes are a count, the numbers of so many blocks, and then those blocks.
import { C_TYPES } from '../../converters/emit/c/routines.ts';
import type { HookRow, PinRow, Table } from '../../converters/emit/c/table.ts';
import { WATCHDOG_PASSES } from '../../verify/simulation.ts';
import { BLOCK_BYTES, blocksOf, type Image } from './image.ts';

export const COMMANDS = ['start', 'scan', 'interrupt', 'powerCycle', 'save', 'restore'] as const;
export const OUTCOMES = ['done', 'loops', 'calls', 'division', 'subscript', 'asks'] as const;

/** Libraries differ in the last digit of these, so the program asks us for them. */
export const ASKED = ['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'exp', 'log', 'log10', 'pow'] as const;

const enumeration = (names: readonly string[]): string => `enum { ${names.map((name) => `gx_${name}`).join(', ')} };`;

/** Comes before the program. It counts the passes of loops, so that an endless one ends at once and always alike. */
const PRELUDE = `#include <math.h>
#include <string.h>
double gx_ask(int function, double a, double b);
int gx_endless(void);
extern long gx_passes;
#define while(...) while ((__VA_ARGS__) && (--gx_passes >= 0 || gx_endless()))
#define for(...) for (__VA_ARGS__) if (--gx_passes < 0 && gx_endless()) {} else
${ASKED.map((name, i) => `#undef ${name}\n#define ${name}${name === 'pow' ? `(a, b) gx_ask(${i}, a, b)` : `(a) gx_ask(${i}, a, 0)`}`).join('\n')}
`;

const HEAD = `#define _POSIX_C_SOURCE 200809L
#include "plc.h"
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef _WIN32
#include <io.h>
#define gx_binary(file) _setmode(file, 0x8000)
#define dup _dup
#define dup2 _dup2
#define fdopen _fdopen
#else
#include <unistd.h>
#define gx_binary(file) (void)0
#endif
${enumeration(COMMANDS)}
${enumeration(OUTCOMES)}

struct gx_link { void *variable; size_t stride, size, count, at; };
struct gx_answer { int32_t given, value; };
struct gx_word { int32_t unit, address, value; };

double gx_ask(int function, double a, double b);
int gx_endless(void);
long gx_passes;
static FILE *gx_output;
static jmp_buf gx_scan_end;
static uint32_t gx_outcome;
static double gx_log[2 * ${WATCHDOG_PASSES}];
static size_t gx_logged, gx_call, gx_call_count;
static struct gx_word *gx_words;
static size_t gx_word_count, gx_word_room;

static void gx_stop(uint32_t outcome) { gx_outcome = outcome; longjmp(gx_scan_end, 1); }
int gx_endless(void) { gx_stop(gx_loops); return 0; }
void plc_fault(enum plc_fault_cause cause) { gx_stop(cause == PLC_FAULT_DIVISION ? gx_division : gx_subscript); }

static void gx_read(void *to, size_t size) { if (size && fread(to, size, 1, stdin) != 1) exit(0); }
static void gx_write(const void *from, size_t size) { if (size && fwrite(from, size, 1, gx_output) != 1) exit(1); }
static void gx_begin_answer(uint32_t outcome, size_t size)
{
    uint32_t head[2];
    head[0] = (uint32_t)size + 4;
    head[1] = outcome;
    gx_write(head, sizeof head);
}

double gx_ask(int function, double a, double b)
{
    double values[3];
    uint32_t length;
    values[0] = function, values[1] = a, values[2] = b;
    gx_begin_answer(gx_asks, sizeof values);
    gx_write(values, sizeof values);
    fflush(gx_output);
    gx_read(&length, sizeof length);
    gx_read(values, sizeof *values);
    return values[0];
}

static inline void gx_note(double value)
{
    if (gx_logged - gx_call_count >= ${WATCHDOG_PASSES}) gx_stop(gx_calls);
    gx_log[gx_logged++] = value;
}
static inline void gx_begin_call(int hook) { gx_note(hook); gx_call_count++; gx_call = gx_logged; gx_note(0); }
static inline void gx_input(double value) { gx_note(value); gx_log[gx_call]++; }
static inline int32_t gx_size(int32_t size, int32_t most) { if (size > most) gx_stop(gx_subscript); return size; }
static inline int64_t gx_signed(uint32_t bits, int width)
{
    const int64_t sign = (int64_t)1 << (width - 1);
    return ((bits & (2 * sign - 1)) ^ sign) - sign;
}

static void gx_make_room(size_t words)
{
    if (words <= gx_word_room) return;
    gx_word_room = 2 * words;
    gx_words = realloc(gx_words, gx_word_room * sizeof *gx_words);
    if (!gx_words) abort();
}

/* Later words hide earlier ones. */
static inline int32_t gx_read_buffer(int32_t unit, int32_t address)
{
    for (size_t i = gx_word_count; i-- > 0;)
        if (gx_words[i].address == address && gx_words[i].unit == (unit & 0xFFFF)) return gx_words[i].value;
    return 0;
}
static inline void gx_write_buffer(int32_t unit, int32_t address, int32_t value)
{
    gx_make_room(gx_word_count + 1);
    gx_words[gx_word_count++] = (struct gx_word){unit & 0xFFFF, address, value};
}
`;

const STATE = ['plc_in', 'plc_out', 'plc_var', 'plc_retain', 'plc_system'];

const MAIN = `
static void gx_exchange(int loads)
{
    for (const struct gx_link *link = gx_links; link->variable; link++) {
        const size_t runs = link->stride == link->size ? 1 : link->count;
        const size_t size = link->stride == link->size ? link->size * link->count : link->size;
        for (size_t i = 0; i < runs; i++) {
            void *own = (char *)link->variable + i * link->stride, *ours = gx_image + link->at + i * size;
            memcpy(loads ? own : ours, loads ? ours : own, size);
        }
    }
}

/* Returns the bytes read. */
static size_t gx_read_changes(void)
{
    uint32_t count;
    gx_read(&count, sizeof count);
    gx_read(gx_changed, count * sizeof *gx_changed);
    for (uint32_t i = 0; i < count; i++) gx_read(gx_known[gx_changed[i]], GX_BLOCK);
    return 4 + count * (4 + GX_BLOCK);
}

static void gx_answer_changes(void)
{
    uint32_t count = 0;
    for (uint32_t block = 0; block < GX_BLOCKS; block++)
        if (memcmp(gx_known[block], gx_image + block * GX_BLOCK, GX_BLOCK)) gx_changed[count++] = block;
    gx_begin_answer(gx_outcome, 4 + count * (4 + GX_BLOCK) + gx_logged * sizeof *gx_log);
    gx_write(&count, sizeof count);
    gx_write(gx_changed, count * sizeof *gx_changed);
    for (uint32_t i = 0; i < count; i++)
        gx_write(memcpy(gx_known[gx_changed[i]], gx_image + gx_changed[i] * GX_BLOCK, GX_BLOCK), GX_BLOCK);
    gx_write(gx_log, gx_logged * sizeof *gx_log);
}

/* Through a copy, as after a real power failure. */
static void gx_power_cycle(void)
{
    static struct plc_retained saved;
    saved = *plc_save();
    memset(&plc_retain, 0, sizeof plc_retain);
    plc_init(&saved);
}

static void gx_run(uint32_t command, uint32_t argument)
{
    gx_passes = ${WATCHDOG_PASSES};
    if (setjmp(gx_scan_end)) return;
    if (command == gx_start) plc_init(NULL);
    if (command == gx_scan) plc_scan(argument);
    if (command == gx_interrupt) plc_interrupt((int)argument);
    if (command == gx_powerCycle) gx_power_cycle();
}

int main(void)
{
    static char input_buffer[1 << 16], output_buffer[1 << 16];
    /* What the program prints must not get among the answers. */
    const int output = dup(1);
    dup2(2, 1);
    gx_binary(0);
    gx_binary(output);
    gx_output = fdopen(output, "wb");
    setvbuf(stdin, input_buffer, _IOFBF, sizeof input_buffer);
    setvbuf(gx_output, output_buffer, _IOFBF, sizeof output_buffer);
    for (;; fflush(gx_output)) {
        uint32_t head[3];
        gx_read(head, sizeof head);
        if (head[1] == gx_save) {
            gx_begin_answer(gx_done, ${STATE.map((name) => `sizeof ${name}`).join(' + ')});
            ${STATE.map((name) => `gx_write(&${name}, sizeof ${name});`).join(' ')}
        } else if (head[1] == gx_restore) {
            ${STATE.map((name) => `gx_read(&${name}, sizeof ${name});`).join(' ')}
            gx_begin_answer(gx_done, 0);
        } else {
            const size_t changes = gx_read_changes();
            memcpy(gx_image, gx_known, sizeof gx_image);
            gx_read(gx_answers, GX_HOOKS * sizeof *gx_answers);
            gx_word_count = (head[0] - 8 - changes - GX_HOOKS * sizeof *gx_answers) / sizeof *gx_words;
            gx_make_room(gx_word_count);
            gx_read(gx_words, gx_word_count * sizeof *gx_words);
            gx_logged = gx_call_count = 0;
            gx_outcome = gx_done;
            if (head[1] != gx_start) gx_exchange(1);
            gx_run(head[1], head[2]);
            gx_exchange(0);
            if (gx_outcome != gx_done) gx_logged = 0;
            gx_answer_changes();
        }
    }
}
`;

/** 32 bits cut to a type, as verify/hardware.ts asks. */
function fitted(type: string, bits: string): string {
  if (type === 'BOOL') return `${bits} & 1`;
  return `(${C_TYPES[type]})gx_signed(${bits}, ${type === 'SINT' ? 8 : type === 'INT' ? 16 : 32})`;
}

function overPins(pins: PinRow[], step: (place: string, type: string) => string): string[] {
  return pins.map(({ c, type, count, size }) =>
    count === undefined
      ? step(c, type)
      : `for (int32_t gx_i = 0; gx_i < gx_size(${size ?? count}, ${count}); gx_i++) ${step(`((${C_TYPES[type]} *)${c})[gx_i]`, type)}`,
  );
}

function hookBody({ hook, enable, answered, inputs, outputs }: HookRow, number: number): string[] {
  const values = inputs.map(({ c }) => c).join(', ');
  if (hook === 'ReadBuffer') return [`return gx_read_buffer(${values});`];
  const call = [`gx_begin_call(${number});`, ...overPins(inputs, (place) => `gx_input(${place});`)];
  if (hook === 'WriteBuffer') return [...call, `gx_write_buffer(${values});`];
  return [
    `uint32_t gx_result = (uint32_t)gx_answers[${number}].value;`,
    '(void)gx_result;',
    answered ? `${answered} = false;` : '',
    enable ? `if (!${enable}) return;` : '',
    ...call,
    `if (!gx_answers[${number}].given) return;`,
    ...overPins(outputs, (place, type) => `${place} = ${fitted(type, 'gx_result++')};`),
    answered ? `${answered} = true;` : '',
  ];
}

/** The C files to compile, by name. */
export function harnessFiles({ sources, hooks, labels }: Table, { links, size }: Image): Record<string, string> {
  // A variable of another size than the table says would be copied wrongly, so it does not compile.
  const sizes = [
    ...links.map((link) => `sizeof ${link.c} == ${link.size}`),
    ...labels.flatMap(({ c, count }) => (count ? [`sizeof ${c} == ${count} * sizeof *${c}`] : [])),
  ];
  const rows = links.map(
    (link) =>
      `{&${link.c}, ${link.array ? `sizeof *${link.array}` : link.size}, ${link.size}, ${link.count}, ${link.at}},`,
  );
  const harness = [
    HEAD,
    `#define GX_BLOCK ${BLOCK_BYTES}\n#define GX_BLOCKS ${blocksOf(size)}\n#define GX_HOOKS ${hooks.length}`,
    'static unsigned char gx_image[GX_BLOCKS * GX_BLOCK], gx_known[GX_BLOCKS][GX_BLOCK];',
    'static uint32_t gx_changed[GX_BLOCKS];\nstatic struct gx_answer gx_answers[GX_HOOKS + 1];',
    ...sizes.map((test) => `extern char gx_size_is_as_in_the_table[${test} ? 1 : -1];`),
    `static const struct gx_link gx_links[] = {\n${rows.join('\n')}\n{0, 0, 0, 0, 0}};`,
    ...hooks.map((row, i) => `${row.declaration}\n{\n${hookBody(row, i).join('\n')}\n}`),
    MAIN,
  ];
  return {
    'gx_harness.c': harness.join('\n'),
    ...Object.fromEntries(sources.map((name, i) => [`gx_source${i}.c`, `${PRELUDE}#include "${name}"\n`])),
  };
}
