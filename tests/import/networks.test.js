import test from 'ava';
import fc from 'fast-check';
import { element } from '../../dist/converters/emit/xml.js';
import { drawn, pou, RAIL, textOf, trace, variables, xhtml } from './diagrams.js';

const BITS = 'A,B,C,Y,Z:BOOL';
const ALL = `${BITS} I,J,K:INT`;

test('a seal-in rung is one assignment, below its comment', (t) => {
  const project = drawn(BITS, (s) => {
    s.coil(s.contact([s.contact(RAIL, 'A'), s.contact(RAIL, 'Y')], 'B', { negated: true }), 'Y');
    s.add('comment', { y: 0 }, [element('content', {}, [xhtml('Motor')])]);
  });
  t.is(textOf(project), '(* Motor *)\nY := (A OR Y) AND NOT B;');
});

test('branches keep what they share in front', (t) => {
  const project = drawn(BITS, (s) => {
    const first = s.contact(RAIL, 'A');
    const second = s.contact(first, 'B');
    s.coil([s.contact(second, 'C'), s.contact(second, 'Z'), s.contact(first, 'Y')], 'Y');
  });
  t.is(textOf(project), 'Y := A AND ((B AND (C OR Z)) OR Y);');
});

test('a shared result is worked out once, even if a coil changes what it read', (t) => {
  const project = drawn(BITS, (s) => {
    const shared = s.contact(RAIL, 'Y', { negated: true });
    s.coil(shared, 'Y');
    s.coil(shared, 'Z');
  });
  t.deepEqual(trace(project, 'Y Z', {}, {}).join(' '), '1,1 0,0');
});

test('outputs on one condition share one IF', (t) => {
  const project = drawn(ALL, (s) => {
    const rung = s.contact(s.contact(RAIL, 'A'), 'B');
    s.coil(rung, 'A', { storage: 'reset' });
    const product = s.box('MUL', { EN: rung, IN1: s.value('I'), IN2: s.value('2') }, 'ENO OUT');
    s.store(s.box('SUB', { EN: `${product}.ENO`, IN2: s.value('J'), IN1: product }, 'ENO OUT'), 'K');
  });
  t.is(textOf(project), 'IF A AND B THEN\n    A := FALSE;\n    K := I * 2 - J;\nEND_IF;');
});

test('edges are sensed whatever the power, and none falls in the first scan', (t) => {
  const project = drawn(BITS, (s) => {
    s.coil(s.contact(s.contact(RAIL, 'B'), 'A', { edge: 'rising' }), 'Y');
    s.coil(s.contact(RAIL, 'A'), 'Z', { edge: 'falling' });
  });
  const scans = [{}, { A: 1 }, { B: 1 }, { A: 0 }, { A: 1 }, {}];
  t.is(trace(project, 'Y Z', ...scans).join(' '), '0,0 0,0 0,0 0,1 1,0 0,0');
});

test('a function that is not enabled neither runs nor stores, and gives FALSE', (t) => {
  const project = drawn(ALL, (s) => {
    const quotient = s.box('DIV', { EN: s.contact(RAIL, 'A'), IN1: s.value('I'), IN2: s.value('J') }, 'ENO OUT');
    s.store(quotient, 'K');
    s.coil(s.box('GT', { EN: `${quotient}.ENO`, IN1: quotient, IN2: s.value('1') }, 'ENO OUT'), 'Y');
  });
  t.is(trace(project, 'K Y', { K: 7 }, { A: 1, I: 9, J: 3 }, { A: 0, J: 0 }).join(' '), '7,0 3,1 3,0');
});

test('the result of an INT box wraps before the next box sees it', (t) => {
  const project = drawn(ALL, (s) => {
    const sum = s.box('ADD', { IN1: s.value('I'), IN2: s.value('1') }, 'OUT');
    s.coil(s.box('LT', { IN1: sum, IN2: s.value('0') }, 'OUT'), 'Y');
  });
  t.deepEqual(trace(project, 'Y', { I: 32767 }), [[1]]);
});

test('an instance takes negated pins, in-outs and its own ENO', (t) => {
  const pins = [
    variables('inputVars', 'Up:BOOL'),
    variables('inOutVars', 'N:INT'),
    variables('outputVars', 'Odd:BOOL'),
  ];
  const block = pou('Count', 'functionBlock', pins, 'IF Up THEN N := N + 1; END_IF; Odd := N MOD 2 = 1; ENO := N < 2;');
  const draw = (s) => {
    const inputs = { EN: s.contact(RAIL, 'A'), '!Up': s.value('B') };
    const box = s.box('Count', inputs, 'ENO !Odd', { instanceName: 'One' }, { N: s.value('I') });
    s.coil(`${box}.ENO`, 'Y');
    s.coil(`${box}.Odd`, 'Z');
    s.store(`${box}.N`, 'J');
  };
  t.is(trace(drawn(`${ALL} One:Count`, draw, block), 'J Y Z', {}, { A: 1 }, {}).join(' '), '0,0,1 1,1,0 2,0,1');
});

test('a function gives its other outputs', (t) => {
  const face = [
    element('returnType', {}, [element('INT')]),
    variables('inputVars', 'N:INT'),
    variables('outputVars', 'Rest:INT'),
  ];
  const draw = (s) => {
    const box = s.box('Tens', { N: s.value('I') }, 'OUT Rest');
    s.store(`${box}.OUT`, 'I');
    s.store(`${box}.Rest`, 'J');
  };
  const project = drawn(ALL, draw, pou('Tens', 'function', face, 'Tens := N / 10; Rest := N MOD 10;'));
  t.deepEqual(trace(project, 'I J', { I: 47 }), [[4, 7]]);
});

test('feedback through a variable reads the scan before, also across a connector', (t) => {
  const project = drawn(ALL, (s) => {
    const sum = s.box('ADD', { IN1: s.add('continuation', { name: 'back' }), IN2: s.value('2') }, 'OUT');
    s.end('connector', s.store(sum, 'I', {}, 'inOutVariable'), { name: 'Back' });
  });
  t.is(textOf(project), 'I := I + 2;');
});

test('networks run from top to bottom, unless they have an order', (t) => {
  const text = (first, second) =>
    textOf(
      drawn(BITS, (s) => {
        s.coil(s.contact(RAIL, 'A', { y: 90 }), 'Y', { y: 90, executionOrderId: first });
        s.coil(s.contact(RAIL, 'Y', { y: 20 }), 'Z', { y: 20, executionOrderId: second });
      }),
    );
  t.is(text(), 'Z := Y;\nY := A;');
  t.is(text(0, 0), 'Z := Y;\nY := A;');
  t.is(text(0, 1), 'Y := A;\nZ := Y;');
  t.is(text(3, 7), 'Y := A;\nZ := Y;');
});

test('jumps become IF and REPEAT', (t) => {
  const project = drawn(ALL, (s) => {
    s.end('jump', s.contact(RAIL, 'A'), { label: 'end' });
    s.add('label', { label: 'Again' });
    s.store(s.value('I + 1'), 'I');
    s.end('jump', s.value('I < 5'), { label: 'Again' });
    s.add('label', { label: 'End' });
    s.end('return', s.contact(RAIL, 'B'));
    s.coil(RAIL, 'Y');
  });
  t.is(
    textOf(project).replace(/\s+/g, ' '),
    'IF NOT A THEN REPEAT I := I + 1; UNTIL I >= 5 END_REPEAT; END_IF; IF B THEN RETURN; END_IF; Y := TRUE;',
  );
});

for (const [message, draw] of [
  [/no label Far/, (s) => s.end('jump', RAIL, { label: 'Far' })],
  [/element 9, which is missing/, (s) => s.coil(9, 'Y')],
  [/not connected/, (s) => s.coil([], 'Y')],
  [/loop of wires/, (s) => s.contact(s.contact(2, 'A'), 'B')],
  [/block Mystery is not known/, (s) => s.box('Mystery', {}, 'OUT')],
  [/SUB needs the pin IN2/, (s) => s.box('SUB', { IN1: s.value('I'), IN3: s.value('J') }, 'OUT')],
  [/has no output Q/, (s) => s.coil(`${s.box('NOT', { IN: RAIL }, 'OUT')}.Q`, 'Y')],
  [/negated together with rising/, (s) => s.contact(RAIL, 'A', { negated: true, edge: 'rising' })],
  [/no connector Lost/, (s) => s.coil(s.add('continuation', { name: 'Lost' }), 'Y')],
]) {
  test(`a faulty diagram is refused: ${message.source}`, (t) => {
    t.regex(t.throws(() => drawn(ALL, draw), { message }).message, /^test\.xml, line \d+/);
  });
}

// Random networks, against an interpreter that runs each element where it stands and keeps every wire's value.
const NAMES = ['A', 'B', 'C', 'Y', 'Z'];
const pick = fc.nat(99);
const part = fc.record({
  kind: fc.constantFrom('contact', 'contact', 'contact', 'coil', 'coil', 'set', 'reset', 'add', 'less', 'latch'),
  from: fc.array(pick, { minLength: 1, maxLength: 3 }),
  bit: fc.constantFrom(...NAMES),
  word: fc.constantFrom('I', 'J'),
  mode: fc.constantFrom('', '', '', 'negated', 'rising', 'falling'),
});
const network = fc.record({
  parts: fc.array(part, { minLength: 1, maxLength: 7 }),
  jump: fc.option(pick, { freq: 2 }),
});

/** The places of the parts that feed one, where -1 is the rail. The latest part always does, which keeps a network whole. */
const feeders = ({ from }, place) => [place - 1, ...from.slice(1).map((one) => (one % (place + 1)) - 1)];
const sourcesOf = (one, place) => (place > 1 && one.from[0] % 2 ? [one.from[0] % place] : feeders(one, place));

function draw(networks, s) {
  networks.forEach(({ parts, jump }, n) => {
    s.add('label', { label: `L${n}` });
    const outputs = [];
    parts.forEach((one, place) => {
      const { kind, bit, word, mode } = one;
      const from = sourcesOf(one, place).map((source) => outputs[source] ?? RAIL);
      const modified = { negated: mode === 'negated', edge: /ing/.test(mode) ? mode : 'none' };
      if (kind === 'contact' || kind === 'coil') outputs.push(s[kind](from, bit, modified));
      else if (kind === 'set' || kind === 'reset') outputs.push(s.coil(from, bit, { storage: kind }));
      else if (kind === 'less')
        outputs.push(s.box('LT', { EN: from, IN1: s.value(word), IN2: s.value('3') }, 'ENO OUT'));
      else if (kind === 'latch')
        outputs.push(s.box('SR', { EN: from, S1: s.value(bit), R: s.value('A') }, 'Q1', { instanceName: 'Latch' }));
      else {
        const sum = s.box('ADD', { EN: from, IN1: s.value('I'), IN2: s.value('1') }, 'ENO OUT');
        s.store(sum, word);
        outputs.push(`${sum}.ENO`);
      }
    });
    if (jump === null) return;
    // K bounds the jumps of a scan, so that every loop ends.
    const taken = s.contact(outputs.at(-1), 'K < 6');
    s.store(s.box('ADD', { EN: taken, IN1: s.value('K'), IN2: s.value('1') }, 'ENO OUT'), 'K');
    s.end('jump', taken, { label: `L${jump % networks.length}` });
  });
}

/** Numbers the elements as they stand, and then moves them about. */
function scatter({ elements }) {
  for (const { name, attributes, content } of elements.slice(1)) {
    if (name !== 'inVariable') attributes.executionOrderId = attributes.localId;
    content[0].attributes.y = (attributes.localId * 37) % 101;
  }
}

function interpret(networks, state, before) {
  for (let n = 0; n < networks.length;) {
    const { parts, jump } = networks[n++];
    const wires = [];
    parts.forEach((one, place) => {
      const { kind, bit, word, mode } = one;
      const power = Number(sourcesOf(one, place).some((source) => wires[source] ?? 1));
      const modified = (now) => {
        const was = before.get(`${n} ${place}`) ?? 0;
        before.set(`${n} ${place}`, now);
        return Number({ '': now, negated: !now, rising: now > was, falling: now < was }[mode]);
      };
      let passed = power;
      if (kind === 'contact') passed = modified(state[bit]) & power;
      else if (kind === 'coil') state[bit] = modified(power);
      else if (kind === 'less') passed = power & (state[word] < 3);
      else if (kind === 'latch') passed = state.Q1 = power ? state[bit] | (state.Q1 & !state.A) : state.Q1;
      else if (power && kind === 'add') state[word] = state.I + 1;
      else if (power) state[bit] = Number(kind === 'set');
      wires.push(passed);
    });
    if (jump !== null && wires.at(-1) && state.K < 6) [n, state.K] = [jump % networks.length, state.K + 1];
  }
}

test('random networks with jumps do what their elements do one by one', (t) => {
  const watched = [...NAMES, 'I', 'J', 'K'];
  const scan = fc.record({ A: fc.nat(1), B: fc.nat(1), I: fc.nat(4), K: fc.constant(0) });
  const property = fc.property(
    fc.array(network, { minLength: 1, maxLength: 6 }),
    fc.array(scan, { minLength: 6, maxLength: 6 }),
    fc.boolean(),
    (networks, scans, ordered) => {
      const state = Object.fromEntries([...watched, 'Q1'].map((name) => [name, 0]));
      const before = new Map();
      const expected = scans.map((values) => {
        interpret(networks, Object.assign(state, values), before);
        return watched.map((name) => state[name]);
      });
      const project = drawn(`${ALL} Latch:SR`, (s) => {
        draw(networks, s);
        if (ordered) scatter(s);
      });
      return String(trace(project, watched.join(' '), ...scans)) === String(expected);
    },
  );
  t.notThrows(() => fc.assert(property, { seed: 1, numRuns: 120 }));
});
