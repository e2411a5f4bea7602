// Apart from the client, so that an emulator can be used where USB support is missing.
export { default as TransportNodeHid } from '@ledgerhq/hw-transport-node-hid';
