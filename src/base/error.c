#include "base/error.h"

GQuark brote_error_quark(void) {
  return g_quark_from_static_string("brote-error");
}

static void notice_free(gpointer data) {
  BroteNotice *notice = data;
  g_free(notice->text);
  g_free(notice);
}

GPtrArray *brote_notices_new(void) {
  return g_ptr_array_new_with_free_func(notice_free);
}

BroteNotice *brote_notices_add(GPtrArray *notices, const char *code, const char *format, ...) {
  BroteNotice *notice = g_new0(BroteNotice, 1);
  va_list arguments;
  va_start(arguments, format);
  notice->text = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  notice->code = code;
  g_ptr_array_add(notices, notice);
  return notice;
}

const BroteNotice *brote_notices_find(const GPtrArray *notices, const char *code) {
  for (guint i = 0; i < notices->len; i++) {
    const BroteNotice *notice = notices->pdata[i];
    if (g_str_equal(notice->code, code))
      return notice;
  }
  return NULL;
}

void brote_notices_extend(GPtrArray *notices, const GPtrArray *more) {
  for (guint i = 0; i < more->len; i++) {
    const BroteNotice *notice = more->pdata[i];
    BroteNotice *copy = brote_notices_add(notices, notice->code, "%s", notice->text);
    copy->remedy = notice->remedy;
    copy->value = notice->value;
  }
}
