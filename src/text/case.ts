/** `useTLSProxy` and `use_tls_proxy` both give `use-tls-proxy`. */
export function kebabCase(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3-$2$4')
    .replace(/(?<=[^_])_(?=.)/g, '-')
    .toLowerCase();
}
