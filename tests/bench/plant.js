// Generates a Q project of any size that looks like a real one: stations that are copies of a few kinds, each with
// logic of its own besides, under titles and comments, in programs of about 4,000 instructions.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../dist/verify/random.js';

const PROGRAM_SIZE = 4000;
/** A larger plant has more kinds of station, as well as more stations of each. */
const INSTRUCTIONS_PER_KIND = 1500;
const PARTS = ['Clamp', 'Lifter', 'Pusher', 'Gate', 'Feeder', 'Gripper', 'Press', 'Stopper', 'Shuttle', 'Drill'];
/** The points of each device that the stations share out. Past these they start again, as a network's points do. */
const POINTS = { X: 0x2000, Y: 0x2000, M: 60_000, L: 30_000, T: 20_000, C: 5000, D: 200_000 };

class Plant {
  comments = new Map();
  next = { X: 16, Y: 16, M: 16, L: 0, T: 0, C: 0, D: 1000 };

  device(type, comment, points = 1) {
    const number = this.next[type] % POINTS[type];
    this.next[type] += points;
    const name = type + (/[XY]/.test(type) ? number.toString(16).toUpperCase().replace(/^\D/, '0$&') : number);
    if (comment) this.comments.set(name, comment);
    return name;
  }
}

// Each of these gives the rungs of one unit. `own` hands out its devices, and `ready` is the bit that starts it.
function cylinder(own, ready, random) {
  const [out, back, valve] = [own('X', 'extended'), own('X', 'retracted'), own('Y', 'valve')];
  const [wanted, watch, fault] = [own('M', 'wanted'), own('T', 'travel time'), own('L', 'fault')];
  return [
    `LD ${ready} / AND M0 / LD ${own('M', 'manual')} / ANI M0 / ORB / OR ${wanted} / ANI ${fault} / ANI M1 / OUT ${wanted}`,
    `LD ${wanted} / AND X0 / OUT ${valve}`,
    `LD ${valve} / ANI ${out} / LDI ${valve} / ANI ${back} / ORB / OUT ${watch} K${10 + random.below(40)}`,
    `LD ${watch} / OR ${fault} / ANI X1 / OUT ${fault}`,
  ];
}

function sequence(own, ready, random) {
  const step = own('D', 'step');
  return Array.from({ length: 3 + random.below(5) }, (_, i) => {
    const bit = own('M', `step ${i}`);
    const wait = `${random.pick(['AND', 'ANI', 'ANDP'])} ${i ? own('X', `sensor ${i}`) : ready}`;
    return `LD= ${step} K${i} / OUT ${bit} / AND M0 / ${wait} / MOV K${i + 1} ${step}`;
  }).concat(`LD M1 / OR> ${step} K2 / AND X2 / RST ${step}`);
}

function tally(own, ready) {
  const [counter, total] = [own('C', 'batch'), own('D', 'total', 2)];
  return [`LDP ${ready} / DINC ${total} / OUT ${counter} K5`, `LD ${counter} / OR X1 / RST ${counter}`];
}

function gauge(own, ready, random) {
  const [raw, scaled, value] = [own('D', 'raw'), own('D', '', 2), own('D', 'value', 4)];
  return [
    `LD ${ready} / * ${raw} K${2 + random.below(99)} ${scaled} / D/ ${scaled} K100 ${value}`,
    `LDD> ${value} K500 / ORD< ${value} K-20 / ANI M1 / OUT ${own('M', 'out of range')}`,
  ];
}

function recipe(own, ready) {
  const [table, active] = [own('D', 'recipes', 20), own('D', 'recipe', 4)];
  return [
    `LD ${ready} / AND>= D0 K0 / AND< D0 K16 / MOV D0 Z1 / MOV ${table}Z1 ${own('D', 'set point')}`,
    `LDP ${ready} / BMOV ${table} ${active} K4`,
  ];
}

const UNITS = [cylinder, cylinder, cylinder, sequence, sequence, tally, gauge, recipe];

/** A rung that no other station has, on the bits of this one. */
function interlock(own, bits, random) {
  const contact = (kinds) => `${random.pick(kinds)} ${random.pick(bits)}`;
  const series = () => [
    contact(['LD', 'LDI']),
    ...Array.from({ length: random.below(3) }, () => contact(['AND', 'ANI'])),
  ];
  const branches = Array.from({ length: random.below(3) }, () => [...series(), 'ORB']).flat();
  return [...series(), ...branches, `${random.pick(['OUT', 'OUT', 'PLS'])} ${own('M', '')}`].join(' / ');
}

function station(plant, number, kind) {
  const [design, random] = [new Random(kind), new Random(-number)];
  const bits = [];
  const owner = (part) => (type, role, points) => {
    const name = plant.device(type, role && `St${number} ${part} ${role}`, points);
    if (type === 'X' || type === 'M') bits.push(name);
    return name;
  };
  const rungs = design
    .shuffled(PARTS)
    .slice(0, 3 + design.below(4))
    .flatMap((part) => design.pick(UNITS)(owner(part), owner(part)('M', 'ready'), design));
  const known = [...bits];
  const others = Array.from({ length: 4 + random.below(10) }, () => interlock(owner(''), known, random));
  return [`; statement Station ${number}`, ...[...rungs, ...others].flatMap((rung) => rung.split(/ \/ (?=\S)/))];
}

/** Writes a project of at least `instructions` instructions into a folder. */
export function writePlant(folder, instructions) {
  const plant = new Plant();
  const random = new Random(1);
  const lines = ['; cpu Q26UDV', '; program P1'];
  let [written, programs] = [0, 1];
  for (let number = 1; written < instructions; number++) {
    if (written > programs * PROGRAM_SIZE) lines.push('END', `; program P${++programs}`);
    const own = station(plant, number, random.below(Math.ceil(instructions / INSTRUCTIONS_PER_KIND)));
    lines.push(...own);
    written += own.length - 1;
  }
  const comments = [['Plant'], ['Device Name', 'Comment'], ...plant.comments];
  writeFileSync(join(folder, 'plant.txt'), `${lines.join('\n')}\nEND\n`);
  writeFileSync(join(folder, 'COMMENT.csv'), comments.map((row) => `"${row.join('"\t"')}"\r\n`).join(''));
  return folder;
}
