/* The solution that the methods are measured against: GSL's Prince–Dormand 8(7) under relative
 * error control, with Bader and Deuflhard's stiff stepper behind it. */
#pragma once

#include "solve/run.h"

#define BROTE_REFERENCE_TOLERANCE 1e-13

typedef struct BroteReference BroteReference;

BroteReference *brote_reference_new(BroteSystem *system, const BroteSolve *how);
void brote_reference_free(BroteReference *reference);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BroteReference, brote_reference_free)
/* Readies it to go on from the end of any run of the system. */
void brote_reference_restart(BroteReference *reference);
/* The peak since it was restarted, or since this was last called. */
void brote_reference_take_peak(BroteReference *reference, double *peak, double *time);
/* FALSE where the solution ends before `goal`, or when stopped. */
gboolean brote_reference_advance(BroteReference *reference, double t, double goal, double *state);
BroteHalt brote_reference_get_halt(const BroteReference *reference);
void brote_reference_get_peak(const BroteReference *reference, double *peak, double *time);
