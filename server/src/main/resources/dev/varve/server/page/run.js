// Runs a job to its end.
import { get, post, remove } from "./api.js";

const LONGEST_PAUSE_MILLIS = 300;

/** Returns the job once it is done, and shows it to `onWait` until then. The signal cancels it, and so does leaving. */
export async function run(body, signal, onWait) {
  let job = await post("jobs", body);
  const cancel = () => remove(`jobs/${job.id}`).catch(() => {});
  addEventListener("pagehide", cancel);
  try {
    for (let pause = 5; job.state === "queued" || job.state === "running"; pause *= 2) {
      onWait(job);
      await new Promise((resolve) => setTimeout(resolve, Math.min(pause, LONGEST_PAUSE_MILLIS)));
      job = await get(`jobs/${job.id}`, {}, signal);
    }
  } catch (error) {
    cancel();
    throw error;
  } finally {
    removeEventListener("pagehide", cancel);
  }
  if (job.state !== "done") {
    throw Object.assign(new Error(job.error ?? "The job was cancelled."), { status: 409 });
  }
  return job;
}
