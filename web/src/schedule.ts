// Ways to keep up with someone who types faster than a job runs.

/** Starts the job at once. Any number of calls while it runs start it one more time afterwards. */
export function oneAtATime(job: () => Promise<void>) {
  let isRunning = false;
  let isWanted = false;
  const run = () => {
    isWanted = isRunning;
    if (isRunning) return;
    isRunning = true;
    void job().finally(() => {
      isRunning = false;
      if (isWanted) run();
    });
  };
  return run;
}

/** Starts the job once there has been no call for a while. */
export function afterPause(milliseconds: number, job: () => void) {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(job, milliseconds);
  };
}
