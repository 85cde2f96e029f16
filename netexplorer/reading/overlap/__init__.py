"""Where the files of one log overlap: which chats are the same, and which rows are copies."""
