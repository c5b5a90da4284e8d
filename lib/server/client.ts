import { BlockList, isIP } from 'node:net';
import { usageError } from '../diagnostics/diagnostic.ts';
import type { Question } from './answer.ts';

/** Names the client behind a request, for the rate limits. */
export type Identify = (question: Question) => string;

/** `proxies` are the addresses and CIDR ranges whose X-Forwarded-For is believed. */
export function identifier(proxies: readonly string[]): Identify {
  const trusted = rangesOf(proxies);
  return ({ peer = '', headers }) => {
    let client = addressIn(peer);
    // Each proxy appends the address that it heard from; all before that is the client's own word.
    const forwarded = String(headers['x-forwarded-for'] ?? '').split(',');
    while (client && trusted.check(client, familyOf(client))) {
      const earlier = addressIn(forwarded.pop() ?? '');
      if (!earlier) break;
      client = earlier;
    }
    return client && isIP(client) === 6 ? networkOf(client) : (client ?? '');
  };
}

function rangesOf(proxies: readonly string[]): BlockList {
  const ranges = new BlockList();
  for (const proxy of proxies) {
    const [, address = '', prefix] = /^([^/]*)(?:\/(\d+))?$/.exec(proxy) ?? [];
    const bits = isIP(address) === 6 ? 128 : 32;
    if (!isIP(address) || Number(prefix) > bits) {
      throw usageError({
        code: 'invalid-setting',
        message: `The proxy "${proxy}" is not an IP address or a range.`,
        hint: 'Write it as 127.0.0.1, 10.0.0.0/8 or ::1.',
      });
    }
    ranges.addSubnet(address, Number(prefix ?? bits), familyOf(address));
  }
  return ranges;
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return isIP(address) === 6 ? 'ipv6' : 'ipv4';
}

/** Some proxies add a port, and a socket that takes both families maps IPv4 into IPv6. */
function addressIn(text: string): string | undefined {
  const address = text
    .trim()
    .replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2')
    .replace(/^::ffff:(?=\d+\.)|%.*/gi, '');
  return isIP(address) ? address : undefined;
}

/** One subscriber has a whole /64 to pick addresses from. */
function networkOf(address: string): string {
  const [head = [], tail = []] = new URL(`http://[${address}]`).hostname
    .slice(1, -1)
    .split('::')
    .map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return `${groups.slice(0, 4).join(':')}::/64`;
}
