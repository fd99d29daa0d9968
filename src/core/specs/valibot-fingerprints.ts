// Written by scripts/valibot-fingerprints.js. Do not edit.

export const VALIBOT_VERSION = '1.6.0';

/** How much of each fingerprint is kept. Other code matches by chance once in 10^11 times. */
export const FINGERPRINT_DIGITS = 10;

/** The code of that valibot as it is published, and as esbuild, rolldown, terser and swc write it. */
export const VALIBOT_FINGERPRINTS: Readonly<Record<string, string>> = {
  any: '7815c80ec5 78f8e1055b 88f74e8065 12fdb7ef2e',
  unknown: '7815c80ec5 78f8e1055b 88f74e8065 12fdb7ef2e',
  never: '619c1a0846 2608b8c75c 5be7de4aeb fa32d5586a 3ae678acb6',
  string: '7daef80bc9 9a13d61874 886fb237e0 b833e538b6 a1c84a030e 7447a1dcc8',
  boolean: '3a42964dfb ce0418cba6 446233adee bd5871108b 52d6717c23 cb43c6279f',
  bigint: '7e70325564 b9057ed2f3 0a3f3ca996 a89771844f 479191f981 9c21d3be6e',
  number: '8c8d0f7f6c 2f1f488d24 1e080f988f f73d2ea2ec 421db37b12 0b3506db1d',
  date: '1d38d60abb f44a06e321 271f1822ab eeb1f4514a af9834a6d4 0f5b4ef808',
  null: '7970968bb9 bc41e92bc9 bd901c9f71 03657d21c6 250f673ea0 d3a1c72674',
  undefined: 'ecdb6ebda7 97e21c5b8d 40acdf2c71 076bfe7bbe b66182e419 de287d7a17',
  void: 'ecdb6ebda7 97e21c5b8d 40acdf2c71 076bfe7bbe b66182e419 de287d7a17',
  literal: '3ca86b5481 e857762113 fb86f16492 0c376b0247 6eaee55bde',
  picklist: 'a2c2d4dce2 e611db9331 45db3b5e21 148a171ea8 13c2e40f97',
  enum: 'a2c2d4dce2 e611db9331 45db3b5e21 148a171ea8 13c2e40f97',
  optional: '0aa342e133 8378f60f30 a9366f1bab 274a689856 3c7840fce8 52269dd700',
  undefinedable: '0aa342e133 8378f60f30 a9366f1bab 274a689856 3c7840fce8 52269dd700',
  nullable: '5a5da6411a 501bc785f5 6f43d24568 96b0b34eb2 1c4b1e103d 8393972aaf',
  nullish: 'd2affc024c e2151f2b52 bba4bb04d0 383154105e 80d526b8c1 4acc27476b 0d273bd8b9',
  exact_optional: '267dbbaf0e 622fc6cd4d',
  object:
    '1dc8858e69 a1dff1b378 0655198892 a6c37c5f46 7cc88bd5f2 6546a81544 4b94cc04cb e8d9afd733 82d31d4da3',
  strict_object:
    'c13d48ae68 195ee8f02e 5f57a543ca ffed0b78bf ccd8ddc000 36133c563c e955dfb533 98269e7d25 18512528f1',
  loose_object:
    '665021fa47 7e316296ee d9e7ad8aee ec95af1ea4 b1047b16b7 c2f692bac8 8a6968ffdc 12a20b8854 529de7bbfa',
  object_with_rest:
    '6a414ea294 38db880473 9d0e96b5fb a6d7ba515b 32c41c5f22 31c76d51ec b67c68801b 9bec7c9aec d516fc2811',
  record:
    '6e8d65723d cabacd44cc b5b75a4e4f 71e05354a4 5686503496 f739d3aa0f 20a941601d 2e1750d746 8c035ea7f5',
  array: '2e53ba7fc7 69235b1ac7 514a6a411b f01101d43c 715c112344 059a4c4d55 c2f1ede9a1 00bdb34443',
  tuple: '19fc6e8184 93f3ce08d4 c93c68f5bd 836a548ec6 57582f49c0 14a7a93af1 d21bccf78c 604033721f',
  strict_tuple:
    'ab28bc775d d042de0ad6 e2269b307a bbc025bf3e b1b970c4e5 5bd3c2187f 3dee72277f 0e66d92e1f',
  loose_tuple:
    'fe3a68825e 4d3004975c 982b4424a0 a61485d1ed 56bc99b46a d845637ce7 dca5999ec3 16e6f6e679',
  tuple_with_rest:
    '6b6cd495c9 a8553c8aa7 4b54528e6c f4329f4596 34f29b4e9d 8c25c26cd3 0642f92820 4f4f8f32da',
  union:
    '32161d4a44 8a6e745ca0 d2a8e07a33 4a170fbe81 5e5ba39ba3 2701057cce 45c76c0f1b 3d8810f8e8 691d596579',
  variant:
    '9eec546e57 1b9c52f2e3 7a6aba747c ff1a2d7ec8 4bd7afa178 be8abce9c8 10a4a1992c b95a0cd258 746e88a28a',
  integer: 'd8a3df91f4 236598d087 2809d5482b b24d3fc215 3f9f394a77',
  safe_integer: 'd2f2f9b4ac 9d924b3dd6 4d37708a8c 9d43d69bfc af5812d59f',
  finite: '7c3f815088 1df429cc94 1cc2c7dab2 4212147828 dffb82572f',
  min_value: '1aa8339312 075d8b5684 ac743d4a2f 317ff67eb8 61f854c1ba 9f4ad4c21d',
  max_value: 'ed146d393f 863bcf7aec 85da850c97 310bdf7a49 339a159ef7 c8d5d417d1',
  gt_value: 'ca6816262c 98d489416e 4a7c56f9d2 249103d0d4 116450f1c4 3356f4a8ec',
  lt_value: 'd87a75ccf9 99f77f0215 5f38386231 4d97b788b4 e22c93a586 bc9ca8b866',
  multiple_of: 'b4e095bdba 3964f657ab e4a906142e 15b162574a fdacadf5d7',
  min_length: 'b84bd0b237 4abf376bdc fb595e1d83 632d2ee4ea a7fea04995',
  max_length: '6c213c9ea6 e007982f93 2397cbf085 3de9e5303f 4a85ad555c',
  length: '1ff6fc7c36 07b9c13762 def3e84d9e 5bb4681295 930cb51903',
  non_empty: '5f264074a8 fe79fc6673 7f3cebc44f 911a546171 37ba6de15f 0241660cf1',
  starts_with: 'dc81ad45e4 842a036b26 694de85d2e e4f9130284 5530debeaa',
  ends_with: 'd1d557bf63 0e6890b192 aec4d923ee dcdeb1d580 6082f576e8',
  includes: '2f698682d3 ec0ae28206 89c793eb9b 4808f35a9a ab54233488',
  trim: 'd25d4574cb 99713b8787 e017ad9135 8a731c6380',
  to_lower_case: 'c1a79f83e1 d7ef6cf818 f65495a5a7 1f0cdd1c5b',
  to_upper_case: '7620ed76bc bfe708b28d c5eba8a22a b931bee32e',
  brand: '741e91f606 456520937e c9993d51ad',
  flavor: '741e91f606 456520937e c9993d51ad',
  readonly: '741e91f606 456520937e c9993d51ad',
  url: 'a83a22f74f a7623b1953 35082d4fcc cdbeb8e573 48838251b4',
  credit_card: '5104949317 e51d9826ea a196e22d68 2474b82d56 11a234296b',
  regex: 'd609e3a36d 2dcb0f3776 d39f6e7889 b4591f7f7b 521ca2795d',
  email: '3e3af5a5e9 8892333021 fcb2ac0fb7 41fbcc947d 8ddd17ed27',
  rfc_email: '3e3af5a5e9 8892333021 fcb2ac0fb7 41fbcc947d 8ddd17ed27',
  slug: 'abb6c95b64 2a887b36ac 9964059614 dac2d5dbfe 945b6ecf5a',
  uuid: 'e02ca60968 a601b47384 8892a970cf e34a13bc4a de63002dae',
  ulid: '19c86a6674 89f09806fa 1a805bde0b 76286b6f2b bd0070b9bb',
  nanoid: '7390812677 27a71de92b 268ad4fd74 c7c54f6275 0517ec687a',
  cuid2: '34a09c66b8 7b19be2a52 50260facee c8792758f4 0e15c587d4',
  iso_date: '72a9d4dc32 2939736e35 af3049a559 86bbf2ff71 418dfa5f19',
  iso_date_time: '6a5323bfbd b9eae87b2c 9aaacde9d8 8c3f1e04a9 5b9e1c01ff',
  iso_time: 'a5ddec8179 51ff6d9dbb baafef5479 48a4cbde21 4fd29335ad',
  iso_timestamp: '3a8bab5155 c5c0b35297 7801c25817 5903966e9a 7e25cfbfec',
  ip: 'e4ebbd9d9e c0132b7d03 8d73c1776a ccd56f2672 8bff18acdd',
  ipv4: '094aefc94d ddf9b8e677 488738b5aa af05b05605 870a1919ff',
  ipv6: '837471f0e3 1dc79992c1 7a07440bb5 b4cd00144b 9e8c5a3969',
  digits: '490a93cfcf c95a49126d 3fa284af56 8cc05bbde8 9795873ee6',
  decimal: 'd6971ab829 3f98779cd1 a52358b802 f44809fddc a004ae3757',
  hexadecimal: '79bb46fd52 d06f6a82f2 aaaa3d710e 9ff3673e43 ce14352696',
  hex_color: '91f61277e6 f02ac7b106 5b966361a5 b7f1666df5 d2427046eb',
  base64: '1993b0cc38 a9874bdd56 cf17ffc60a 0eb2806629 70d701b947',
  pipe: '2a5f40a35a e78e1a6765 900ac7235a 34abae6aac f7da9b5391 ee5916425c efff2127dd',
  pipeAsync: '8a86a1fea7 d2d74bf96d 957ce3fdf4 55e9182c24 44f4191369 50d4b4774d 905c482529',
  message: 'd0ef3d0da7 ccbd2d6049 8408cec675 2c800ee343',
  config: '1a5d1d42d8 21e633d32b a741bae25a a9a3f8daad',
  fallback: 'e46086a7d2 79f7b851fc 0b7a5d5099 15b53c982f c796795107 eab8ccd587',
  cache: '06e3a08427 958148ffd2 b0529125c3 4d3b9c0a3c 3ecae0e282 5d22cbf296 089cffa62b 5c9d85b8d9',
  forward: 'd74d7cba88 8e96e5c1b8 23c679a2ff e5e9b9ae33 f8ced7897b 7c5e4e551e',
  getDefault: 'f4e93a804c 5e9a1d2326 6744805da1 8d328181c4 53f795c25c 099e47da79',
  _isValidObjectKey: '762e3ff884 8447fac3d3 917ba5387b f2af16acea f0516b4189',
  _isSameValueZero: 'd1da55eaef d71fd7616e 96c9af57f2',
};
