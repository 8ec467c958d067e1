#include "cases/encoding.h"

#include <string.h>
#include <uchardet.h>

#define GUESS_BYTES 65536

const char *brote_encoding_find_wide(const char *head, gsize size) {
  if (size >= 4 && memcmp(head, "\xff\xfe\0\0", 4) == 0)
    return "UTF-32LE";
  if (size >= 4 && memcmp(head, "\0\0\xfe\xff", 4) == 0)
    return "UTF-32BE";
  if (size >= 2 && memcmp(head, "\xff\xfe", 2) == 0)
    return "UTF-16LE";
  if (size >= 2 && memcmp(head, "\xfe\xff", 2) == 0)
    return "UTF-16BE";
  gsize zeros[2] = {0, 0};
  size = MIN(size, 4096);
  for (gsize i = 0; i < size; i++)
    zeros[i % 2] += head[i] == 0;
  if (zeros[1] > size / 4 && zeros[0] <= size / 64)
    return "UTF-16LE";
  return zeros[0] > size / 4 && zeros[1] <= size / 64 ? "UTF-16BE" : NULL;
}

/* Text in a code page, less a last character that the end of `head` cuts. NULL if it is not. */
static char *decode(const char *head, gsize size, const char *page) {
  gsize used = 0;
  char *text = g_convert(head, (gssize)size, "UTF-8", page, &used, NULL, NULL);
  if (text && used < size && size < GUESS_BYTES)
    g_clear_pointer(&text, g_free);
  return text;
}

static gboolean is_among(gunichar c, const char *characters) {
  return c && g_utf8_strchr(characters, -1, c);
}

/* Latin code pages differ in a few letters, so the likeliest is the one that spells the most of
 * some language. The first wins a tie. */
#define WESTERN "áéíóúñüçãõàèêôâäöß"
static const struct {
  const char *page, *letters;
} alphabets[] = {
    {"WINDOWS-1252", WESTERN "åøæëîïìòùûœ"},
    {"CP850", WESTERN},
    {"MACINTOSH", WESTERN},
    {"WINDOWS-1250", "ąćęłńóśźż"}, /* Polish */
    {"ISO-8859-2", "ąćęłńóśźż"},
    {"WINDOWS-1254", "çğıİöşüâî"},          /* Turkish */
    {"WINDOWS-1250", "áäčďéěíľňóôřšťúůýž"}, /* Czech and Slovak */
    {"WINDOWS-1250", "áéíóöőúüű"},          /* Hungarian */
    {"WINDOWS-1250", "ăâîşţ"},              /* Romanian */
    {"WINDOWS-1250", "čćđšž"},              /* Croatian */
    {"WINDOWS-1252", "áéíóúýþæðö"},         /* Icelandic */
};

static gboolean is_in_place(gunichar before, gunichar c, gunichar after, const char *letters) {
  if (is_among(c, "–—“”’°º€\u00a0"))
    return TRUE;
  if (is_among(c, "¿¡«"))
    return !g_unichar_isalpha(before);
  if (is_among(c, "²³£»"))
    return !g_unichar_isalpha(after) && (c != 0xb3 || before == 'm');
  /* The same bytes are the Polish ń and ś, which other letters follow. */
  if (is_among(c, "ñœ") && !is_among(g_unichar_tolower(after), c == 0xf1 ? "aeiouáéíóú" : "iu"))
    return FALSE;
  /* And these the Czech ř, ě and ů. */
  if ((is_among(c, "ø") && is_among(after, "eiíá")) ||
      (is_among(c, "ìù") && g_unichar_isalpha(after)))
    return FALSE;
  if (g_unichar_isupper(c) && g_unichar_islower(before))
    return FALSE;
  return is_among(c, letters) || is_among(g_unichar_tolower(c), letters);
}

static const char *choose_latin_page(const char *head, gsize size) {
  gsize best = 0;
  int most = -1;
  for (gsize i = 0; i < G_N_ELEMENTS(alphabets); i++) {
    g_autofree char *text = decode(head, size, alphabets[i].page);
    int count = text ? 0 : -1;
    gunichar before = ' ';
    for (const char *p = text; p && *p; p = g_utf8_next_char(p)) {
      const gunichar c = g_utf8_get_char(p);
      count += c >= 0x80 &&
               is_in_place(before, c, g_utf8_get_char(g_utf8_next_char(p)), alphabets[i].letters);
      before = c;
    }
    if (count > most) {
      most = count;
      best = i;
    }
  }
  return alphabets[best].page;
}

/* A header of three words is too little for uchardet's statistics, but tables of cases keep to few
 * characters: those of dates, places and counts. */
static const struct {
  const char *page, *characters;
} vocabularies[] = {
    {"GB18030",
     "日期时间年月周天累计确诊新增死亡治愈出院疑似病例人数量发感染现有地区省市县国家全总合"
     "性别男女龄报告名称北京上海湖南东西广山江河"},
    {"CP950",
     "日期時間年月週周天累計確診定新增死亡治癒出院疑似病例人數量發感染個案研判地區縣市鄉鎮國"
     "全總合性別男女齡通報名稱台臺北中南東高雄桃園"},
    {"CP932",
     "日付時年月週累計合新規陽性者感染死亡退院重症検査患例人数件発生確定公表報告都道府県市区"
     "町村全国別男女代名東京大阪北海"},
    {"CP949",
     "날짜일자년월주누적확진신규사망완치격리해제환검수명지역시도구군전국합계성별남여서울부산"},
};

static const char *choose_asian_page(const char *head, gsize size) {
  const char *best = NULL;
  guint most = 1;
  for (gsize i = 0; i < G_N_ELEMENTS(vocabularies); i++) {
    g_autofree char *text = decode(head, size, vocabularies[i].page);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    guint known = 0;
    /* The first different characters, which are those of the header. */
    for (const char *p = text; p && *p && g_hash_table_size(seen) < 40; p = g_utf8_next_char(p)) {
      const gunichar c = g_utf8_get_char(p);
      known += c >= 0x80 && g_hash_table_add(seen, GUINT_TO_POINTER(c)) &&
               is_among(c, vocabularies[i].characters);
    }
    if (known > most && known * 4 >= g_hash_table_size(seen)) {
      most = known;
      best = vocabularies[i].page;
    }
  }
  return best;
}

/* UTF-8 with a few bytes from elsewhere is still UTF-8. */
static gboolean is_mostly_utf8(const char *head, gsize size, gsize high) {
  gsize invalid = 0;
  for (const char *p = head, *end = head + size; !g_utf8_validate(p, end - p, &p); p++)
    invalid += size < GUESS_BYTES || end - p >= 4;
  return invalid * 10 <= high;
}

char *brote_encoding_dup_legacy(const char *head, gsize size) {
  size = MIN(size, GUESS_BYTES);
  gsize high = 0, in_runs = 0;
  for (gsize i = 0; i < size; i++) {
    high += (head[i] & 0x80) != 0;
    in_runs += i >= 2 && (head[i] & head[i - 1] & head[i - 2] & 0x80);
  }
  if (is_mostly_utf8(head, size, high))
    return g_strdup("WINDOWS-1252");
  const char *asian = choose_asian_page(head, size);
  if (asian)
    return g_strdup(asian);
  if (in_runs * 3 > high) { /* whole words outside ASCII: not a Latin script */
    uchardet_t detector = uchardet_new();
    uchardet_handle_data(detector, head, size);
    uchardet_data_end(detector);
    g_autofree char *guess = g_strdup(uchardet_get_charset(detector));
    uchardet_delete(detector);
    if (*guess)
      return g_steal_pointer(&guess);
  }
  return g_strdup(choose_latin_page(head, size));
}

const char *brote_encoding_find_double_byte(const char *legacy) {
  static const char *const pages[] = {"GB18030", "CP950",  "BIG5",   "CP932", "SHIFT_JIS",
                                      "CP949",   "EUC-KR", "EUC-JP", "UHC",   "EUC-TW"};
  for (gsize i = 0; i < G_N_ELEMENTS(pages); i++)
    if (g_str_equal(legacy, pages[i]))
      return pages[i];
  return NULL;
}

static gboolean is_blank(const char *p) {
  const gunichar c = g_utf8_get_char(p);
  return g_unichar_isspace(c) || c == 0xfeff || c == 0x200b || c == 0x1a;
}

char *brote_encoding_dup_cell(const char *cell, const char *legacy) {
  char *text = g_utf8_validate(cell, -1, NULL)
                   ? g_strdup(cell)
                   : g_convert(cell, -1, "UTF-8", legacy, NULL, NULL, NULL);
  if (!text)
    text = g_utf8_make_valid(cell, -1);
  const char *start = text, *end = text + strlen(text);
  while (start < end && is_blank(start))
    start = g_utf8_next_char(start);
  while (start < end && is_blank(g_utf8_prev_char(end)))
    end = g_utf8_prev_char(end);
  /* How spreadsheets are told to keep a cell as text. */
  if (end - start >= 3 && g_str_has_prefix(start, "=\"") && end[-1] == '"') {
    start += 2;
    end--;
  }
  memmove(text, start, (size_t)(end - start));
  text[end - start] = '\0';
  return text;
}
