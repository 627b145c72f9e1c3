// Keeps other web pages from driving or reading the instrument.
import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';

/** The page loads nothing from elsewhere. The library that opens Web Serial styles its dialog inline. */
export const SECURITY_HEADERS = {
  'content-security-policy':
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

/** A name that is not ours may have been pointed at this computer by someone else's DNS. */
export function isOwnHost({ host = '' }: IncomingHttpHeaders, listeningOn: string): boolean {
  const name = host
    .replace(/:\d+$/, '')
    .replace(/^\[|\]$/g, '')
    .toLowerCase();
  return name === 'localhost' || name === listeningOn.toLowerCase() || isIP(name) !== 0;
}

/** A program that is not a browser sends neither header. */
export function isOwnPage({ host, origin, 'sec-fetch-site': site }: IncomingHttpHeaders): boolean {
  return (origin === undefined || origin === `http://${host}`) && [undefined, 'same-origin', 'none'].includes(site);
}
