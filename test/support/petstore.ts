// The operations of Swagger's Petstore (OpenAPI 3). Those with parameters in unusual places give back what they got.
import { createApi, provide, topic } from 'mcbain';
import * as v from 'valibot';

const Id = v.pipe(v.number(), v.integer());
const Status = v.picklist(['available', 'pending', 'sold']);
const partial = (title, keys) => v.pipe(v.partial(v.object(keys)), v.title(title));
const Pet = v.pipe(
  v.object({
    id: v.optional(Id),
    name: v.string(),
    category: v.optional(partial('Category', { id: Id, name: v.string() })),
    photoUrls: v.array(v.string()),
    tags: v.optional(v.array(partial('Tag', { id: Id, name: v.string() }))),
    status: v.optional(Status),
  }),
  v.title('Pet'),
);
const Order = partial('Order', {
  id: Id,
  petId: Id,
  quantity: Id,
  shipDate: v.date(),
  status: v.picklist(['placed', 'approved', 'delivered']),
  complete: v.boolean(),
});
const User = partial('User', {
  id: Id,
  username: v.string(),
  firstName: v.string(),
  lastName: v.string(),
  email: v.string(),
  password: v.string(),
  phone: v.string(),
  userStatus: Id,
});
const text = v.optional(v.string());

const [body, query] = [{ body: true }, { query: true }];
const at = (route, params = {}) =>
  Object.entries(params)
    .reduce((builder, [name, spec]) => builder.param(name, ...[spec].flat()), provide())
    .route(route);
const echo = (route, params = {}) => at(route, params).callback((given) => given);

const pet = {
  updatePet: echo('PUT /pet', { pet: [Pet, body] }),
  addPet: echo('POST /pet', { pet: [Pet, body] }),
  findPetsByStatus: echo('GET /pet/findByStatus', { status: v.optional(Status, 'available') }),
  findPetsByTags: echo('GET /pet/findByTags', { tags: v.optional(v.array(v.string())) }),
  getPetById: echo('GET /pet/{petId}', { petId: Id }),
  updatePetWithForm: echo('POST /pet/{petId}', {
    petId: Id,
    name: [text, query],
    status: [text, query],
  }),
  deletePet: echo('DELETE /pet/{petId}', { petId: Id, apiKey: [text, { header: 'api_key' }] }),
  uploadFile: at('POST /pet/{petId}/uploadImage', {
    petId: Id,
    additionalMetadata: [text, query],
    image: [v.instance(Uint8Array), body],
  }).callback(({ image, ...others }) => ({ ...others, image: [...image] })),
};
const store = {
  getInventory: echo('GET /store/inventory'),
  placeOrder: echo('POST /store/order', { order: [Order, body] }),
  getOrderById: echo('GET /store/order/{orderId}', { orderId: Id }),
  deleteOrder: echo('DELETE /store/order/{orderId}', { orderId: Id }),
};
const user = {
  createUser: echo('POST /user', { user: [User, body] }),
  createUsersWithListInput: echo('POST /user/createWithList', { users: [v.array(User), body] }),
  loginUser: echo('GET /user/login', { username: text, password: text }),
  logoutUser: echo('GET /user/logout'),
  getUserByName: echo('GET /user/{username}', { username: v.string() }),
  updateUser: echo('PUT /user/{username}', { username: v.string(), user: [User, body] }),
  deleteUser: echo('DELETE /user/{username}', { username: v.string() }),
};

export default createApi({
  name: 'Petstore',
  topics: {
    Pets: topic({ methods: pet }),
    Orders: topic({ methods: store }),
    Users: topic({ methods: user }),
  },
});
