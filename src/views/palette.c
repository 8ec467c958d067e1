#include "views/palette.h"

#include <string.h>

#include "scenario/campaigns.h"
#include "scenario/phrases.h"

static int letter_of(const BroteModel *model, guint compartment) {
  static const char letters[] = "SIREVDHQ";
  const char *found = strchr(letters, model->symbols[compartment].name[0]);
  for (guint i = 0; i < compartment && found; i++)
    if (model->symbols[i].name[0] == *found)
      return -1;
  return found ? (int)(found - letters) : -1;
}

BroteColour brote_colour_of(const BroteModel *model, guint compartment) {
  static const BroteColour usual[] = {BROTE_BLUE, BROTE_VERMILLION, BROTE_GREEN,  BROTE_ORANGE,
                                      BROTE_SKY,  BROTE_GREY,       BROTE_PURPLE, BROTE_OLIVE};
  /* A second S, I or R takes the relative of the first one's colour; anything else the next free
   * one. */
  static const char seconds[] = "SIR";
  static const BroteColour relatives[] = {BROTE_SKY, BROTE_PURPLE, BROTE_OLIVE};
  BroteColour colours[BROTE_MAX_COMPARTMENTS] = {0};
  for (guint i = 0; i < model->n_compartments; i++) {
    const int letter = letter_of(model, i);
    colours[i] = letter >= 0 ? usual[letter] : 0;
  }
  for (guint i = 0; i <= compartment; i++) {
    const char *second = strchr(seconds, model->symbols[i].name[0]);
    for (guint k = 0; !colours[i]; k++) {
      const BroteColour colour = k == 0 && second ? relatives[second - seconds]
                                 : k > 8          ? brote_colour_nth(i)
                                                  : brote_colour_nth(k + 3);
      gboolean used = FALSE;
      for (guint j = 0; j < model->n_compartments; j++)
        used |= colours[j] == colour;
      if (!used || k > 8)
        colours[i] = colour;
    }
  }
  return colours[compartment];
}

BroteColour brote_colour_of_set(const BroteModel *model, BroteSet set) {
  return brote_set_count(set) == 1 ? brote_colour_of(model, (guint)brote_set_first(set))
                                   : BROTE_VERMILLION;
}

const char *brote_label_of_set(const BroteModel *model, BroteSet set) {
  return brote_set_count(set) > 1 ? _("Infected")
                                  : brote_model_get_label(model, (guint)brote_set_first(set));
}

const char *brote_label_in(const BroteScenario *s, BroteSet set) {
  return brote_set_count(set) > 1 ? brote_label_of_set(s->model, set)
                                  : brote_phrase_compartment(s, (guint)brote_set_first(set));
}

BroteColour brote_colour_of_vaccinated(const BroteModel *model) {
  static const BroteColour choices[] = {BROTE_SKY, BROTE_PURPLE, BROTE_OLIVE, BROTE_ORANGE};
  for (gsize k = 0; k < G_N_ELEMENTS(choices); k++) {
    gboolean used = FALSE;
    for (guint i = 0; i < model->n_compartments; i++)
      used |= brote_colour_of(model, i) == choices[k];
    if (!used)
      return choices[k];
  }
  return BROTE_INK;
}

BroteDash brote_dash_of(BroteMethod method) {
  static const BroteDash dashes[] = {BROTE_DOTTED, BROTE_DASH_DOT, BROTE_LONG_DASH, BROTE_DASHED,
                                     BROTE_SOLID};
  return dashes[method];
}
