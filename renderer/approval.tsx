import { mount } from './ui/mount';
import { Approval } from './approval/Approval';

mount(window.approval, <Approval />);
