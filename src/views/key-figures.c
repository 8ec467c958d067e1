#include "views/key-figures.h"

#include "scenario/phrases.h"

static BroteNumber words(const char *format, const char *detail) {
  BroteNumber phrase;
  g_snprintf(phrase.text, sizeof phrase.text, format, detail);
  return phrase;
}

guint brote_key_figures_list(const BroteScenario *s, const BroteKeyFigures *f,
                             BroteKeyFigure list[BROTE_MAX_KEY_FIGURES]) {
  const BroteNumber none = {""};
  guint n = 0;
  list[n++] = (BroteKeyFigure){"R₀", brote_show(f->r0, 3), none};
  list[n++] =
      (BroteKeyFigure){_("Peak"), brote_phrase_people(s, f->peak),
                       isnan(f->peak) ? none
                       : f->peak_time >= s->end
                           ? words("%s", _("at the end"))
                           : words(_("at %s"), brote_phrase_moment(s->unit, f->peak_time).text)};
  /* Where people come back to be infected again, infections are no longer people. */
  gboolean returns = FALSE;
  for (guint i = 0; i < s->model->n_flows; i++)
    returns |= s->model->flows[i].to == 0;
  list[n++] =
      returns ? (BroteKeyFigure){_("Cases per person"), brote_show(f->ever_infected, 3), none}
              : (BroteKeyFigure){_("Ever infected"), brote_show_percent(f->ever_infected), none};
  list[n++] = (BroteKeyFigure){_("Herd immunity"), brote_show_percent(f->herd_immunity), none};
  list[n++] =
      (BroteKeyFigure){_("Doubling time"),
                       isnan(f->doubling_time) ? words("%s", _("no growth"))
                                               : brote_phrase_span(s->unit, f->doubling_time),
                       none};
  if (s->icu_beds > 0 || g_str_equal(s->display.view, "beds"))
    list[n++] = (BroteKeyFigure){_("Intensive-care peak"), brote_show(f->icu_peak, 3), none};
  if (s->measures->len == 0)
    return n;
  list[n++] = (BroteKeyFigure){_("Infections averted"), brote_show(f->averted, 3), none};
  list[n++] = (BroteKeyFigure){
      _("Change of peak"),
      words(f->peak_change > 0 ? "+%s" : "%s",
            brote_show_percent(fabs(f->peak_change) < 1e-9 ? 0 : f->peak_change).text),
      none};
  if (f->doses > 0)
    list[n++] =
        (BroteKeyFigure){_("Doses per case averted"), brote_show(f->doses_per_averted, 3), none};
  return n;
}

char *brote_key_figures_dup_sentence(const BroteKeyFigure *list, guint n) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < n; i++)
    g_string_append_printf(text, "%s: %s%s%s%s%s", list[i].label, list[i].value.text,
                           *list[i].detail.text ? " (" : "", list[i].detail.text,
                           *list[i].detail.text ? ")" : "", i + 1 < n ? "; " : ".");
  return g_string_free(text, FALSE);
}
