import { mount } from './ui/mount';
import { App } from './shell/App';

mount(window.wallet, <App />);
