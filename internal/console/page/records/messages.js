import { h } from '../dom.js';
import * as format from '../format.js';
import { calledLink, callerLink, flags, tag } from '../parts.js';
import { listView, protocolColumn, recordTable, systemColumn, timeColumn } from './list.js';

/** @import { Column } from '../parts.js' */
/** @import { Message } from '../types.js' */

/** @param {Message} message */
function content(message) {
  const { status, text, position, data } = message;
  return [
    status !== undefined && tag(`status ${status}`),
    text && h('bdi', {}, text),
    position && [tag('position'), ' ', format.position(position)],
    data && h('span', { class: 'hex' }, format.hex(data)),
    flags(message),
  ];
}

/** @type {Column<Message>[]} */
const columns = [
  timeColumn, protocolColumn,
  { title: 'From', class: 'main', cell: callerLink },
  { title: 'To', class: 'main to', cell: calledLink },
  { title: 'Message', class: 'prose', cell: content },
  systemColumn,
];

export const messagesView = listView({
  route: 'messages', title: 'Messages', hint: 'Search text, radios and talkgroups', switches: ['emergency', 'encrypted'],
  whenEmpty: 'Texts, statuses, positions and short data are listed here as they are heard.',
  show: recordTable(columns, (message) => message.id),
});
