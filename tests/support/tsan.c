/* ThreadSanitizer cannot see GLib's locks and reference counts, which are futexes and atomics in
 * an uninstrumented library. The linker routes our calls through these, which declare them. */
#include <glib.h>

void __tsan_acquire(void *address);
void __tsan_release(void *address);

#define DECLARE(type, name, parameters) type __real_##name parameters, __wrap_##name parameters

DECLARE(void, g_mutex_lock, (GMutex * mutex));
DECLARE(void, g_mutex_unlock, (GMutex * mutex));
DECLARE(void, g_cond_wait, (GCond * cond, GMutex *mutex));
DECLARE(gboolean, g_cond_wait_until, (GCond * cond, GMutex *mutex, gint64 time));
DECLARE(void, g_atomic_rc_box_release_full, (gpointer box, GDestroyNotify clear));

void __wrap_g_mutex_lock(GMutex *mutex) {
  __real_g_mutex_lock(mutex);
  __tsan_acquire(mutex);
}

void __wrap_g_mutex_unlock(GMutex *mutex) {
  __tsan_release(mutex);
  __real_g_mutex_unlock(mutex);
}

void __wrap_g_cond_wait(GCond *cond, GMutex *mutex) {
  __tsan_release(mutex);
  __real_g_cond_wait(cond, mutex);
  __tsan_acquire(mutex);
}

gboolean __wrap_g_cond_wait_until(GCond *cond, GMutex *mutex, gint64 time) {
  __tsan_release(mutex);
  const gboolean signalled = __real_g_cond_wait_until(cond, mutex, time);
  __tsan_acquire(mutex);
  return signalled;
}

static _Thread_local GDestroyNotify clearing;

static void clear_last(gpointer box) {
  __tsan_acquire(box);
  clearing(box);
}

void __wrap_g_atomic_rc_box_release_full(gpointer box, GDestroyNotify clear) {
  __tsan_release(box);
  clearing = clear;
  __real_g_atomic_rc_box_release_full(box, clear_last);
}

/* Races within GLib, under locks of its own, are not ours. */
const char *__tsan_default_suppressions(void);
const char *__tsan_default_suppressions(void) {
  return "called_from_lib:libglib-2.0.so.0\ncalled_from_lib:libgio-2.0.so.0\n";
}
