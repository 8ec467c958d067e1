#include "cases/compound.h"

#include <string.h>

#define HEADER_BYTES 512
#define TABLE_SECTORS_IN_HEADER 109
#define ENTRY_BYTES 128
#define SMALL_SECTOR_BYTES 64
#define END_OF_CHAIN 0xfffffffeu

/* Offsets in the header, and in an entry of the directory. */
enum {
  SECTOR_SHIFT = 30,
  TABLE_SECTOR_COUNT = 44,
  DIRECTORY_START = 48,
  SMALL_STREAM_LIMIT = 56,
  SMALL_TABLE_START = 60,
  TABLE_LIST_START = 68,
  TABLE_LIST = 76
};
enum { NAME_BYTES = 64, LEFT = 68, RIGHT = 72, CHILD = 76, START = 116, SIZE = 120 };

/* Equal sectors, and the table that gives the one after each. */
typedef struct {
  const guint8 *data;
  gsize size, sector_bytes;
  const GByteArray *table;
} Sectors;

/* The last sector of a file may be short. */
static gboolean append_sector(GByteArray *out, const Sectors *sectors, guint32 index) {
  const guint64 start = (guint64)index * sectors->sector_bytes;
  if (start >= sectors->size)
    return FALSE;
  g_byte_array_append(out, sectors->data + start,
                      (guint)MIN(sectors->sector_bytes, sectors->size - start));
  return TRUE;
}

/* NULL if the chain leaves the file or runs in a circle. */
static GByteArray *follow_chain(const Sectors *sectors, guint32 index) {
  g_autoptr(GByteArray) out = g_byte_array_new();
  while (index < END_OF_CHAIN) {
    if (index >= sectors->table->len / 4 || !append_sector(out, sectors, index) ||
        out->len > sectors->size)
      return NULL;
    index = brote_read_32(sectors->table->data + (gsize)index * 4);
  }
  return g_steal_pointer(&out);
}

/* The header lists the first sectors of the table. Further lists each end with the next one's. */
static GByteArray *read_table(const guint8 *header, const Sectors *sectors) {
  g_autoptr(GByteArray) table = g_byte_array_new();
  const guint32 count = brote_read_32(header + TABLE_SECTOR_COUNT);
  const guint8 *list = header + TABLE_LIST, *next_list = header + TABLE_LIST_START;
  gsize left = TABLE_SECTORS_IN_HEADER;
  for (guint32 i = 0; i < count; i++, left--, list += 4) {
    if (left == 0) {
      const guint64 start = (guint64)brote_read_32(next_list) * sectors->sector_bytes;
      if (start + sectors->sector_bytes > sectors->size)
        return NULL;
      list = sectors->data + start;
      left = sectors->sector_bytes / 4 - 1;
      next_list = list + left * 4;
    }
    if (!append_sector(table, sectors, brote_read_32(list)) || table->len > sectors->size)
      return NULL;
  }
  return g_steal_pointer(&table);
}

static gboolean has_name(const guint8 *entry, const char *name) {
  if (brote_read_16(entry + NAME_BYTES) != 2 * (strlen(name) + 1))
    return FALSE;
  for (gsize i = 0; name[i]; i++)
    if (entry[2 * i + 1] || g_ascii_tolower((char)entry[2 * i]) != g_ascii_tolower(name[i]))
      return FALSE;
  return TRUE;
}

/* Only among the root's children: a workbook may embed another, with streams of the same names. */
static const guint8 *find_entry(const GByteArray *directory, const char *name) {
  const guint count = directory->len / ENTRY_BYTES;
  g_autoptr(GArray) waiting = g_array_new(FALSE, FALSE, sizeof(guint32));
  const guint32 top = brote_read_32(directory->data + CHILD);
  g_array_append_val(waiting, top);
  for (guint i = 0; i < waiting->len && i <= 2 * count; i++) {
    const guint32 index = g_array_index(waiting, guint32, i);
    if (index >= count)
      continue;
    const guint8 *entry = directory->data + (gsize)index * ENTRY_BYTES;
    if (has_name(entry, name))
      return entry;
    const guint32 siblings[] = {brote_read_32(entry + LEFT), brote_read_32(entry + RIGHT)};
    g_array_append_vals(waiting, siblings, 2);
  }
  return NULL;
}

/* Small streams lie in smaller sectors, within the root's own stream. */
static GByteArray *read_small(const guint8 *header, const Sectors *sectors, const guint8 *root,
                              guint32 start) {
  g_autoptr(GByteArray) table = follow_chain(sectors, brote_read_32(header + SMALL_TABLE_START));
  g_autoptr(GByteArray) pool = follow_chain(sectors, brote_read_32(root + START));
  return table && pool
             ? follow_chain(&(Sectors){pool->data, pool->len, SMALL_SECTOR_BYTES, table}, start)
             : NULL;
}

static GBytes *fail_damaged(GError **error) {
  (void)brote_fail(error, _("The workbook or archive is damaged: %s"), _("it ends too soon"));
  return NULL;
}

GBytes *brote_compound_dup_stream(GBytes *bytes, const char *name, GError **error) {
  gsize size = 0;
  const guint8 *header = g_bytes_get_data(bytes, &size);
  const guint shift = size > HEADER_BYTES ? brote_read_16(header + SECTOR_SHIFT) : 0;
  if ((shift != 9 && shift != 12) || size <= 1u << shift)
    return fail_damaged(error);
  Sectors sectors = {header + (1u << shift), size - (1u << shift), 1u << shift, NULL};
  g_autoptr(GByteArray) table = read_table(header, &sectors);
  sectors.table = table;
  g_autoptr(GByteArray) directory =
      table ? follow_chain(&sectors, brote_read_32(header + DIRECTORY_START)) : NULL;
  if (!directory || directory->len < ENTRY_BYTES)
    return fail_damaged(error);
  const guint8 *entry = find_entry(directory, name);
  if (!entry)
    return NULL;
  const guint32 start = brote_read_32(entry + START), wanted = brote_read_32(entry + SIZE);
  g_autoptr(GByteArray) stream = wanted < brote_read_32(header + SMALL_STREAM_LIMIT)
                                     ? read_small(header, &sectors, directory->data, start)
                                     : follow_chain(&sectors, start);
  if (!stream || stream->len < wanted)
    return fail_damaged(error);
  g_byte_array_set_size(stream, wanted);
  return g_byte_array_free_to_bytes(g_steal_pointer(&stream));
}
