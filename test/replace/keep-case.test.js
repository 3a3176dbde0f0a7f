import test from 'ava';
import { runInProcess, words } from '../support/in-process.js';

const ugrep = (line, text) =>
  runInProcess('ugrep', ['--keep-case', ...words(line), 'f'], { files: { f: `${text}\n` } });

for (const [line, before, after] of [
  [
    'userId --replace=accountKey',
    'userId UserId USER_ID user_id user-id',
    'accountKey AccountKey ACCOUNT_KEY account_key account-key',
  ],
  ['USER_ID --replace=account-key', 'userId UserId user_id', 'accountKey AccountKey account_key'],
  [
    'user-id --replace=key',
    'getUserIdList IUserId MAX_USER_ID_2 _user_id --user-id',
    'getKeyList IKey MAX_KEY_2 _key --key',
  ],
  [
    'userId --replace=key',
    'userId userIdle superuserId USER_IDS userid userId2 éuser_id',
    'key userIdle superuserId USER_IDS userid userId2 éuser_id',
  ],
  [
    'user --replace=accountKey',
    'user User USER userName user_name my_user user-name users',
    'accountKey AccountKey ACCOUNT_KEY accountKeyName account_key_name my_account_key account-key-name users',
  ],
  ['user --replace=account_key', 'user getUser userName', 'account_key getAccountKey accountKeyName'],
  ['url --replace=uri', 'parseURL URLParser URL_LIST CURL', 'parseURI URIParser URI_LIST CURL'],
  ['url --replace=webLink', 'parseURL URLParser URL_LIST', 'parseWebLink WebLinkParser WEB_LINK_LIST'],
  ['parseURL --replace=readXML', 'parseURL ParseURL parseUrl PARSE_URL', 'readXML ReadXML readXML READ_XML'],
  ['XMLParser --replace=JSONReader', 'XMLParser xmlParser xml_parser', 'JSONReader jsonReader json_reader'],
  ['User-Agent --replace=Client-Name', 'User-Agent userAgent', 'Client-Name clientName'],
  ['utf8Text --replace=größeMax', 'UTF8_TEXT utf8_text', 'GRÖSSE_MAX größe_max'],
  ['$user --replace=$ownerId', '$user $USER user', '$ownerId $OWNER_ID user'],
  ['-w userId --replace=key', 'getUserId UserId', 'getUserId Key'],
  ['-w start --replace=firstIndex', 'end-start start-1 start_at', 'end-firstIndex firstIndex-1 start_at'],
  ['userId|ownerId --replace=key', 'UserId OWNER_ID', 'Key KEY'],
  ['userId --andnot=skipMe|other --replace=key', 'UserId\nUserId SKIP_ME\nUserId Other', 'Key'],
  ['-iF userId --replace=', 'a userid getUserId', 'a userid get'],
  ['-U userId --replace=key', 'USER_ID', 'KEY'],
  ['-e userId -e ownerId --replace=key', 'UserId OWNER_ID', 'Key KEY'],
  ['userId --andnot=skipMe --replace=key', 'UserId\nUserId SKIP_ME', 'Key'],
  ['-o userId', 'getUserId user_id', 'UserId\nuser_id'],
]) {
  test(`--keep-case ${line} on ${before}`, async (t) => {
    t.like(await ugrep(line, before), { stdout: `${after}\n`, stderr: '' });
  });
}

for (const line of ['user.*', 'user --replace=a.b', 'user --replace=%o2']) {
  test(`--keep-case ${line} is a mistake`, async (t) => {
    t.regex((await ugrep(line, 'user')).stderr, /--keep-case needs .* to be an identifier/);
  });
}

test('--keep-case with -Z is a mistake', async (t) => {
  t.regex((await ugrep('-Z user', 'user')).stderr, /--keep-case cannot be combined with -Z/);
});
