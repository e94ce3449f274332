// Runs a job to its end.
import { get, post, remove } from "./api.js";

const LONGEST_PAUSE_MILLIS = 300;

/** Returns the job once it is done. The signal cancels it. */
export async function run(body, signal, onProgress = () => {}) {
  let job = await post("jobs", body);
  try {
    for (let pause = 5; job.state === "queued" || job.state === "running"; pause *= 2) {
      onProgress(job.progress);
      await new Promise((resolve) => setTimeout(resolve, Math.min(pause, LONGEST_PAUSE_MILLIS)));
      job = await get(`jobs/${job.id}`, {}, signal);
    }
  } catch (error) {
    remove(`jobs/${job.id}`).catch(() => {});
    throw error;
  }
  if (job.state !== "done") {
    throw Object.assign(new Error(job.error ?? "The job was cancelled."), { status: 409 });
  }
  return job;
}
