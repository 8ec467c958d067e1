#include "app/state/digest.h"

#include <stdio.h>

BroteDigest brote_digest_take(const char *path) {
  BroteDigest digest = {""};
  FILE *file = path && g_file_test(path, G_FILE_TEST_IS_REGULAR) ? fopen(path, "rb") : NULL;
  if (!file)
    return digest;
  g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
  guchar block[16384];
  while (!feof(file) && !ferror(file))
    g_checksum_update(sum, block, (gssize)fread(block, 1, sizeof block, file));
  (void)fclose(file);
  g_strlcpy(digest.text, g_checksum_get_string(sum), sizeof digest.text);
  return digest;
}
