import { Button, type ButtonProps } from './Button';
import { ErrorNotice } from './Notice';

export interface ActionState {
  isPending: boolean;
  error: Error | null;
}

/** How a form ends: why its action failed, if it did, and the button that starts it. */
export function Submit({ state, ...button }: ButtonProps & { state: ActionState }) {
  return (
    <>
      <ErrorNotice error={state.error} />
      <Button look="primary" type="submit" busy={state.isPending} {...button} />
    </>
  );
}
