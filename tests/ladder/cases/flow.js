// Master control, jumps, subroutines, loops, step ladders and interrupts.
export default [
  {
    name: 'a zone that is off drops coils and timers, after any INV',
    cpu: 'FX3U',
    listing: 'LD X0 / MC N0 M0 / LD X1 / INV / OUT Y0 / SET Y1 / OUT T0 K9 / INCP D0 / MCR N0 / LDI X1 / OUT Y2',
    steps: [
      { set: { X0: 1 }, scans: 2, elapsedMs: 100, expect: { M0: 1, Y0: 1, T0: 1, D0: 1 } },
      { set: { X0: 0 }, expect: { M0: 0, Y0: 0, Y1: 1, T0: 0, Y2: 1 } },
      { set: { X0: 1 }, expect: { D0: 2 } },
    ],
  },
  {
    name: 'MCR closes its own level and the deeper ones',
    cpu: 'Q',
    listing: 'LD X0 / MC N0 M0 / LD X1 / MC N1 M1 / LD X2 / MC N2 M2 / MCR N1 / LD SM400 / OUT Y10 / MCR N0',
    steps: [
      { set: { X0: 1, X2: 1 }, expect: { M1: 0, M2: 0, Y10: 1 } },
      { set: { X0: 0, X1: 1 }, expect: { M1: 0, Y10: 0 } },
    ],
  },
  {
    name: 'what is jumped over keeps its state',
    cpu: 'FX3U',
    listing: 'LD X0 / CJ P0 / LD X1 / OUT Y0 / PLS M0 / P0 / LD X2 / CJ P63 / LD M8000 / INC D0',
    steps: [
      { set: { X1: 1 }, expect: { Y0: 1, M0: 1, D0: 1 } },
      { set: { X0: 1, X1: 0, X2: 1 }, expect: { Y0: 1, M0: 1, D0: 1 } },
    ],
  },
  {
    name: 'a backward jump loops within the scan',
    cpu: 'FX3U',
    listing: 'P0 / LD M8000 / INC D0 / LD< D0 K7 / CJ P0',
    steps: [{ expect: { D0: 7 } }],
  },
  {
    name: 'SCJ jumps from the second scan, and GOEND ends the program',
    cpu: 'Q',
    listing: 'LD X0 / SCJ P0 / LD SM400 / INC D0 / P0 / LD X1 / GOEND / LD SM400 / INC D1',
    steps: [
      { set: { X0: 1 }, scans: 3, expect: { D0: 1, D1: 3 } },
      { set: { X1: 1 }, expect: { D1: 3 } },
    ],
  },
  {
    name: 'the rung and the levels come back after a call',
    cpu: 'FX3U',
    listing: `LD X0 / CALL P0 / OUT Y0 / CALLP P1 / FEND
      P0 / LD X1 / MC N0 M0 / LD M8000 / OUT Y1 / SRET
      P1 / LD M8000 / INC D0 / SRET`,
    steps: [{ set: { X0: 1 }, scans: 2, expect: { Y0: 1, Y1: 0, D0: 1 } }],
  },
  {
    name: 'arguments come back only where the subroutine writes them',
    cpu: 'Q',
    listing: `LD X0 / CALL P0 M0 M1 D0 D10 K7 / FEND
      P0 / LD FX0 / OUT FY1 / + FD2 FD4 FD3 / RST M0 / MOV K9 D0 / RET`,
    steps: [{ set: { X0: 1, M0: 1, D0: 5, D13: 4 }, expect: { M0: 0, M1: 1, D0: 9, D10: 12, D13: 4 } }],
  },
  {
    name: 'loops nest, read their count once and run at least once',
    cpu: 'FX3U',
    listing: 'FOR D0 / FOR K0 / LD M8000 / INC D1 / NEXT / FOR K2 / LD M8000 / INC D0 / NEXT / NEXT',
    steps: [{ set: { D0: 3 }, expect: { D1: 3, D0: 9 } }],
  },
  {
    name: 'BREAK stores the passes left',
    cpu: 'Q',
    listing: 'FOR K10 / LD SM400 / INC D0 / LD= D0 K3 / BREAK D1 P0 / NEXT / P0',
    steps: [{ expect: { D0: 3, D1: 8 } }],
  },
  {
    name: 'a state that went off runs once more with a false rail',
    cpu: 'FX3U',
    listing: `LD M8002 / SET S0 / STL S0 / OUT Y0 / LD X0 / SET S20 / STL S20 / OUT Y1
      LD X1 / OUT S0 / RET / LD X2 / OUT Y2`,
    steps: [
      { set: { X2: 1 }, expect: { Y0: 1, Y1: 0, Y2: 1 } },
      { set: { X0: 1 }, expect: { S0: 0, S20: 1, Y0: 1, Y1: 1 } },
      { set: { X0: 0 }, expect: { Y0: 0, Y1: 1 } },
      { set: { Y0: 1 }, expect: { Y0: 1 } },
      { set: { X1: 1 }, expect: { S0: 1, S20: 0 } },
    ],
  },
  {
    name: 'merged states must all be on, and M8040 blocks the transfer',
    cpu: 'FX3U',
    listing: 'LD X1 / OUT M8040 / STL S20 / STL S21 / LD X0 / SET S22 / RET',
    steps: [
      { set: { S20: 1, X0: 1 }, expect: { S22: 0 } },
      { set: { S21: 1, X1: 1 }, expect: { S20: 1, S21: 1, S22: 0 } },
      { set: { X1: 0 }, expect: { S20: 0, S21: 0, S22: 1 } },
    ],
  },
  {
    name: 'a jump into a block finds the rail as the block last had it',
    cpu: 'FX3U',
    listing: 'LD X0 / CJ P0 / STL S20 / OUT Y0 / P0 / LD M8000 / INC D0 / RET',
    steps: [
      { set: { X0: 1, S20: 1 }, expect: { D0: 0 } },
      { set: { X0: 0 }, expect: { D0: 1 } },
      { set: { X0: 1, S20: 0 }, expect: { D0: 2 } },
    ],
  },
  {
    name: 'an interrupt needs EI and an open mask',
    cpu: 'FX3U',
    listing: 'LD X2 / OUT M8050 / EI / FEND / I001 / LD M8000 / INC D0 / IRET',
    steps: [
      { interrupt: 1, expect: { D0: 0 } },
      { scans: 1 },
      { interrupt: 1, expect: { D0: 1 } },
      { set: { X2: 1 } },
      { interrupt: 1, expect: { D0: 1 } },
    ],
  },
  {
    name: 'of two routines with one interrupt pointer, the first runs',
    cpu: 'Q',
    listing:
      '; program MAIN / EI / FEND / I1 / LD SM400 / INC D0 / IRET / END / ; program OLD / FEND / I1 / LD SM400 / INC D1 / IRET',
    steps: [{ scans: 1 }, { interrupt: 1, expect: { D0: 1, D1: 0 } }],
  },
  {
    name: 'a timed interrupt runs once for each period passed, and index registers come back',
    cpu: 'Q',
    listing: 'EI / FEND / I29 / LD SM400 / INC D0 / MOV K5 Z0 / IRET',
    steps: [{ scans: 4, expect: { D0: 0 } }, { expect: { D0: 1, Z0: 0 } }, { elapsedMs: 400, expect: { D0: 2 } }],
  },
];
