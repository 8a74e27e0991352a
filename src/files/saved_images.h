/* An image under a symmetry is saved as the way to make it from an earlier solution. The file has
 * the permutations of the nodes too, so it does not depend on how cbm finds symmetries. */
#ifndef CBM_FILES_SAVED_IMAGES_H
#define CBM_FILES_SAVED_IMAGES_H

#include "files/record.h"
#include "method/study/study.h"

typedef struct {
    int original; /* its position among the solutions; -1 if this is no image */
    int motion;   /* its position among those in the file */
    unsigned negated;
} Image;

/* Writes the motions that the study's solutions need, and returns an Image for each of those. The
 * caller frees them. */
Image *put_motions(Buffer *buffer, const Study *study);
void put_image(Buffer *buffer, const Image *image);
/* Its values, from the solutions that the study has so far and the motions of its record. The
 * caller frees them. NULL if the reading fails. */
double *record_image(Record image, Record of_study, const Study *study);

#endif
