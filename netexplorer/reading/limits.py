"""What the reader refuses. Each limit is far above real logs, and is listed in docs/input.md."""

MAX_UNPACKED_BYTES = 100 * 10**9
# Above the allowance, an archive may grow only this many times. Real logs grow 5 to 50 times.
MAX_UNPACK_RATIO = 300
UNPACK_ALLOWANCE_BYTES = 256 * 10**6
MAX_ARCHIVE_MEMBERS = 100_000
MAX_ARCHIVE_DEPTH = 3
MAX_FOLDER_FILES = 1_000_000
MAX_WORKBOOK_BYTES = 4 * 10**9
MAX_SHEET_CELLS = 50_000_000
MAX_LINE_LENGTH = 8_000_000
MAX_JSON_DOCUMENT = 300 * 10**6
MAX_XML_DEPTH = 32
MAX_DATABASE_TABLES = 1_000
DATABASE_SECONDS = 10  # of SQLite's own work, and as many again for each 10 MB of the file
MAX_COLUMNS = 20_000
MAX_RECIPIENTS = 50_000
MAX_MEMBERS = 8  # in a larger conversation, a message is no contact with each of the others
MAX_CONTACT_PERIODS = 100_000
MAX_LASTING_PERIODS = 50_000_000  # of all contacts together, after their first
MAX_AMOUNT = 1e24  # above every level that can be tested
MAX_SIDE_CELLS = 500_000  # in a table of aliases, or of nodes to group by
MAX_PATTERNS = 1_000
MAX_ROWS_BEHIND = 1_000_000  # one pair, when they are listed
MAX_TEXT_SHOWN = 500  # characters of a chat message or a subject, among those rows
MAX_GRID = 9 * 10**18  # nodes × nodes × periods
