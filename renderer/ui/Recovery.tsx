import { CircleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { Button } from './Button';
import { Empty } from './Placeholder';

/** Keeps a fault in one screen from blanking the window. */
export class Recovery extends Component<{ children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError() {
    return { failed: true };
  }

  override render() {
    if (!this.state.failed) return this.props.children;
    const retry = <Button onClick={() => this.setState({ failed: false })}>Try again</Button>;
    return (
      <Empty icon={CircleAlert} title="This screen could not be shown" action={retry}>
        Nothing was lost. Your keys, games and payments are kept outside this window.
      </Empty>
    );
  }
}
