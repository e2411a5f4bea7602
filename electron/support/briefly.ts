/** Shares one answer, or one failure, among everyone who asks within a short time of each other. */
export function briefly<T>(milliseconds: number, ask: () => Promise<T>): () => Promise<T> {
  let last: { answer: Promise<T>; until: number } | undefined;
  return () => {
    if (!last || performance.now() > last.until) {
      const next = { answer: ask(), until: Infinity };
      const expire = () => (next.until = performance.now() + milliseconds);
      next.answer.then(expire, expire);
      last = next;
    }
    return last.answer;
  };
}
