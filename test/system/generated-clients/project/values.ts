export const baseUrl = process.env.API_URL ?? '';
export const point = { x: 1.5, label: 'a&b é' };
export const query = { near: point, tags: ['a,b', 'c'] };
export const photo = { file: new File(['meow'], 'cat.txt'), at: point, width: 80 };
