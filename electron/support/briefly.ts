/** Shares one answer, or one failure, among everyone who asks within a short time of each other. */
export function briefly<T>(
  milliseconds: number,
  ask: () => Promise<T>,
  failureMs = milliseconds,
): () => Promise<T> {
  let last: { answer: Promise<T>; until: number } | undefined;
  return () => {
    if (!last || performance.now() >= last.until) {
      const next = { answer: ask(), until: Infinity };
      const expireIn = (time: number) => () => (next.until = performance.now() + time);
      next.answer.then(expireIn(milliseconds), expireIn(failureMs));
      last = next;
    }
    return last.answer;
  };
}
