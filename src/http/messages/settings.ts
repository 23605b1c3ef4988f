import proxyAddr from 'proxy-addr';

/** Whether to believe a proxy, given its address and how many hops away it is. */
export type Trust = (address: string, hop: number) => boolean;

/** Which proxies to believe: none or all, so many hops, or these addresses and subnets. */
export type TrustProxy = boolean | number | string | string[];

/** Express keeps its compiled `Trust` under this name too. */
export const TRUST = 'trust proxy fn';

/** Where a request keeps its `Settings`. */
export const SETTINGS = Symbol('settings');

/** What `request.app` is. */
export interface Settings {
  /** `'trust proxy'` or `'env'`. Any other setting is undefined. */
  get(setting: string): unknown;
}

/** Throws if `trustProxy` holds something that is not an address or a subnet. */
export function expressSettings(trustProxy: TrustProxy): Settings {
  const settings = new Map<string, unknown>([
    ['trust proxy', trustProxy],
    [TRUST, compileTrust(trustProxy)],
    ['env', process.env.NODE_ENV ?? 'development'],
  ]);
  return { get: (name) => settings.get(name) };
}

function compileTrust(trustProxy: TrustProxy): Trust {
  if (typeof trustProxy === 'boolean') return () => trustProxy;
  if (typeof trustProxy === 'number') return (_address, hop) => hop < trustProxy;
  const subnets = [trustProxy].flat().flatMap((list) => list.split(','));
  return proxyAddr.compile(subnets.map((subnet) => subnet.trim()).filter(Boolean));
}
