/**
 * Works through `items` in order, `lanes` at a time. After a failure no more are started, and the
 * failure is thrown once those under way have ended.
 */
export async function inLanes<T>(
  items: readonly T[],
  lanes: number,
  work: (item: T, lane: number) => Promise<void>,
): Promise<void> {
  let next = 0;
  const runLane = async (_: unknown, lane: number): Promise<void> => {
    try {
      while (next < items.length) await work(items[next++]!, lane);
    } catch (error) {
      next = items.length;
      throw error;
    }
  };
  const running = Array.from({ length: Math.min(lanes, items.length) }, runLane);
  await Promise.allSettled(running);
  await Promise.all(running);
}
