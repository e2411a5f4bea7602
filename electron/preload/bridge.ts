import { ipcRenderer, type IpcRendererEvent } from 'electron';
import { CALL_CHANNEL, CHANGE_CHANNEL, type Reply, type Topic } from '#shared/ipc/contract';

/** The name is fixed here, in the preload: a page can choose neither it nor the channel. */
export function call<Value>(name: string): (input: unknown) => Promise<Reply<Value>> {
  return (input) =>
    ipcRenderer.invoke(CALL_CHANNEL, name, input).then((reply: Reply<Value>) => reply);
}

/** Passes on the topic alone. The event would hand the page `ipcRenderer` itself. */
export function onChange(listener: (topic: Topic) => void): () => void {
  const relay = (_event: IpcRendererEvent, topic: Topic) => listener(topic);
  ipcRenderer.on(CHANGE_CHANNEL, relay);
  return () => {
    ipcRenderer.off(CHANGE_CHANNEL, relay);
  };
}
