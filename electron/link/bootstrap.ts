import { HongbaoError } from '#shared/errors';

const PUBLIC_NODES = [1, 2, 3].map((number) => `node${number}.hyperdht.org:49737`);

/** The value of one `--bootstrap`. The DHT has no IPv6. */
export function parseBootstrap(text: string): string[] {
  return text.split(',').map((node) => {
    const [, host, digits] = /^([a-z\d][a-z\d.-]*):(\d{1,5})$/i.exec(node.trim()) ?? [];
    const port = Number(digits);
    if (host !== undefined && port >= 1 && port <= 65_535) return `${host.toLowerCase()}:${port}`;
    const message = '--bootstrap takes HOST:PORT, such as 127.0.0.1:49737, or several with commas.';
    throw new HongbaoError('invalid-input', message);
  });
}

/** While `HONGBAO_ENDPOINTS` is set there are no public ones, so no test reaches them by a slip. */
export function bootstrapNodes(chosen: string[] | undefined): string[] {
  if (chosen?.length) return chosen;
  if (process.env.HONGBAO_ENDPOINTS === undefined) return PUBLIC_NODES;
  const message = 'HONGBAO_ENDPOINTS is set, so the public DHT is not used. Give --bootstrap.';
  throw new HongbaoError('forbidden', message);
}
