// Random programs in which one station is copied, with the traps that a careless extraction falls into.
import { Random } from '../../dist/verify/random.js';

/** A station of linked rungs, over slots such as `in0` and `out1`. */
function station(random) {
  const outs = ['out0'];
  const contact = () =>
    `${random.pick(['AND', 'ANI', 'AND', 'ANDP'])} ${random.pick(['in0', 'in1', 'in2', 'M1', ...outs])}`;
  const series = () => Array.from({ length: 1 + random.below(3) }, contact);
  const rungs = [{ head: ['LD in0', 'OR out0'], series: series(), tail: ['OUT out0'] }];
  const tails = [
    (out) => [`OUT ${out}`],
    (out) => [`SET ${out}`],
    (out) => [`PLS ${out}`],
    (out) => ['OUT timer preset', 'AND timer', `OUT ${out}`],
    (out) => ['INC word', 'AND> word K3', `OUT ${out}`],
    (out) => ['RST out0', `OUT ${out}`],
    (out) => ['DIV word K7 pair', `OUT ${out}`],
  ];
  for (const tail of random.shuffled(tails).slice(0, 2 + random.below(2))) {
    const head = [`LD ${random.pick(outs)}`];
    outs.push(`out${outs.length}`);
    rungs.push({ head, series: series(), tail: tail(outs.at(-1)) });
  }
  return rungs;
}

function devicesOf(copy, asWordBits) {
  const base = 100 + 20 * copy;
  const out = (i) => (asWordBits ? `D${base + 9}.${i}` : `M${base + 5 + i}`);
  const [timer, preset, word, pair] = [`T${copy}`, `K${3 + copy}`, `D${base}`, `D${base + 2}`];
  return {
    in0: `M${base}`,
    in1: `M${base + 1}`,
    in2: `M${base + 2}`,
    out0: out(0),
    out1: out(1),
    out2: out(2),
    out3: out(3),
    timer,
    preset,
    word,
    pair,
  };
}

/**
 * `clean` copies differ only in devices, constants, the order of series contacts and unrelated rungs between. With
 * `traps`, further copies have two slots on one device, or a rung between theirs that depends on them.
 */
export function plantedProgram(seed, traps) {
  const random = new Random(seed);
  const rungs = station(random);
  const clean = 3 + random.below(2);
  const asWordBits = random.next() < 0.25;
  const lines = [];
  for (let copy = 0; copy < clean + (traps ? 4 : 0); copy++) {
    const devices = devicesOf(copy, asWordBits);
    const slots = Object.keys(devices).filter((slot) => /^(in|out)/.test(slot));
    const isTrap = copy >= clean;
    if (isTrap && copy % 2) {
      const [slot, other] = random.shuffled(slots);
      Object.assign(
        devices,
        random.pick([
          { [slot]: devices[other] },
          { [slot]: 'M1' },
          { pair: `D${99 + 20 * copy}` },
          { word: `D${109 + 20 * copy}` },
        ]),
      );
    }
    for (const { head, series, tail } of rungs) {
      const own = [...head, ...random.shuffled(series), ...tail];
      lines.push(...own.map((line) => line.replace(/[a-z]+\d?/g, (slot) => devices[slot])));
      if (isTrap && copy % 2 === 0) {
        const slot = devices[random.pick(slots)];
        lines.push(
          ...random.pick([
            [`LD ${slot}`, `OUT Y${copy % 8}`],
            ['LD X1', `SET ${slot}`],
            ['LD X2', `MOV K0 ${devices.word}`],
            ['LD X3', `ZRST M${100 + 20 * copy} M${110 + 20 * copy}`],
          ]),
        );
      } else if (random.next() < 0.3) lines.push(`LD X${random.below(8)}`, `OUT M${1000 + lines.length}`);
    }
  }
  const size = rungs.reduce((total, { head, series, tail }) => total + head.length + series.length + tail.length, 0);
  return { cpu: 'FX3U', chunks: [lines, ['END']], clean, size };
}
