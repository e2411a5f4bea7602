/** What must be undone, newest first. Node 20 has no `AsyncDisposableStack`. */
export class CleanUps {
  readonly #steps: (() => unknown)[] = [];

  readonly add = (step: () => unknown): void => {
    this.#steps.push(step);
  };

  readonly run = async (): Promise<void> => {
    for (const step of this.#steps.splice(0).reverse()) await step();
  };
}
