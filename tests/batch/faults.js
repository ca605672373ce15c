// Loaded into the command under test. FAULT lists calls of the file system that go wrong, and how.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const wait = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);

const ACTIONS = {
  kill: () => process.kill(process.pid, 'SIGKILL'),
  /** Leaves its process id in a file, and never returns. */
  hang({ note }) {
    if (note) fs.writeFileSync(note, String(process.pid));
    wait();
  },
  /** Takes 600 MB outside the heap. */
  swell() {
    globalThis.ballast = Buffer.alloc(600 * 2 ** 20, 1);
    wait();
  },
  fail({ code }) {
    throw Object.assign(new Error(code), { code });
  },
};

// `argument` is the one that `path` must match; the fault comes at the `nth` such call.
for (const fault of JSON.parse(process.env.FAULT)) {
  const { call, path = '', argument = 0, nth, action } = fault;
  const owner = call.endsWith('Sync') ? fs : fs.promises;
  const original = owner[call];
  let calls = 0;
  const faulty = (...values) => {
    if (new RegExp(path).test(String(values[argument])) && ++calls === (nth ?? calls)) ACTIONS[action](fault);
    return original(...values);
  };
  owner[call] = owner === fs ? faulty : async (...values) => faulty(...values);
}
syncBuiltinESMExports();
