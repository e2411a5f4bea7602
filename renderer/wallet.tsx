import { mount } from './ui/mount';
import { App } from './shell/App';
import { Reports } from './shell/Reports';

mount(
  window.wallet,
  <>
    <App />
    <Reports />
  </>,
);
