export function requireOtel(): typeof import('@opentelemetry/api') | undefined;
