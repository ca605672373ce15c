// Loaded before a timed program, to report what it has used.
if (process.getBuiltinModule('node:worker_threads').isMainThread) {
  process.on('exit', () => {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    const usage = { cpu: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
    process.getBuiltinModule('node:fs').writeSync(3, JSON.stringify(usage));
  });
}
