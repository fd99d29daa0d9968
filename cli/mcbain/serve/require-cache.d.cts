export function requiredFiles(): string[];
