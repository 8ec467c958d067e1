/* The words of a model's text. */
#pragma once

#include <glib.h>

typedef enum {
  BROTE_TOKEN_END, /* of the line */
  BROTE_TOKEN_NAME,
  BROTE_TOKEN_NUMBER,
  BROTE_TOKEN_STRING,
  BROTE_TOKEN_ARROW,
  BROTE_TOKEN_MARK, /* "<=", ">=", "==", "!=", "..", or any other single character */
} BroteTokenKind;

typedef struct {
  BroteTokenKind kind;
  char *text; /* a string comes without its quotes; "β" comes as "beta" and "×" as "*" */
  int line, column, length;
  gsize start, end; /* in the text, in bytes */
} BroteToken;

gboolean brote_token_is(const BroteToken *token, const char *text); /* and is no string */

/* Every line ends with an END token, and comments are dropped. `text` is valid UTF-8. */
GArray *brote_lexer_split(const char *text);
/* A name as it would be typed: "beta1" for "β₁", and "C[a,b]" for "C[a, b]". */
char *brote_lexer_dup_plain(const char *name);
/* How a name is printed: "ωᵥ" for "omega_v". */
char *brote_lexer_dup_glyph(const char *name);
const char *brote_lexer_get_greek(const char *name);        /* "β" for "beta", else NULL */
const char *brote_lexer_get_greek_name(const char *letter); /* and back */
