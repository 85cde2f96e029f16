"""Threads of mail across exports. A thread is named after its first mail, which a later export
may lack: it then bears the name of a reply that the earlier one has."""

import numpy as np

from netexplorer.arrays import Ints
from netexplorer.reading.grouping.scan import Scan
from netexplorer.reading.overlap.stretches import NONE, Stretches

_POST_ROLES = {"target", "message_id", "reply_to", "conversation", "replied_author", "mentioned"}


def joined_threads(scan: Scan, stretches: Stretches, saved: int) -> Ints:
    """For each conversation, the first of those that share a mail with it."""
    from scipy import sparse

    threads = len(stretches.names)
    mailboxes = {
        at
        for at, layout in enumerate(scan.layouts)
        if layout.roles.keys() >= _POST_ROLES and scan.tables[at].known
    }
    files = sum(len(scan.tables[at].files) for at in mailboxes if at >= saved)
    if files + any(at < saved for at in mailboxes) < 2 or not threads:
        return np.arange(threads)
    ids = scan.dictionaries["message_id"]
    is_mail = np.append(~stretches.is_chat, False)
    ends = [np.array([np.arange(threads), [*map(ids.number_of, stretches.names)]])]
    for batch in scan.batches():
        if batch.table in mailboxes:
            roles = "conversation", "message_id"
            ends.append(np.array([stretches.column(batch, role) for role in roles]))
    thread, mail = np.concatenate(ends, axis=1)
    known = is_mail[thread] & (mail != NONE) & (mail != ids.number_of(""))
    size = threads + len(ids)
    links = np.ones(known.sum(), dtype=bool), (thread[known], threads + mail[known])
    _, part = sparse.csgraph.connected_components(sparse.coo_array(links, (size, size)))
    _, first, which = np.unique(part[:threads], return_index=True, return_inverse=True)
    return np.asarray(first[which])
