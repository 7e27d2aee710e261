// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/font.h"

#include <fontconfig/fontconfig.h>
#include <stdlib.h>

struct sc_font {
    FT_Library library;
    FcConfig *config;
    FcFontSet *ranking; ///< best match first
    FT_Face *faces;     ///< one for each in the ranking, opened on demand
    FT_Face first;
};

/// Bitmap and colour fonts are passed over: they have no outline to scale.
static FT_Face open_face(sc_font *font, int rank)
{
    if (font->faces[rank])
        return font->faces[rank];
    const FcPattern *entry = font->ranking->fonts[rank];
    FcChar8 *path = NULL;
    int index = 0;
    FT_Face face = NULL;
    FcPatternGetInteger(entry, FC_INDEX, 0, &index);
    if (FcPatternGetString(entry, FC_FILE, 0, &path) != FcResultMatch ||
        FT_New_Face(font->library, (const char *)path, index, &face))
        return NULL;
    if (!FT_IS_SCALABLE(face) || FT_HAS_COLOR(face) ||
        FT_Set_Char_Size(face, 0, SC_FONT_EM, 0, 0)) {
        FT_Done_Face(face);
        return NULL;
    }
    font->faces[rank] = face;
    return face;
}

static bool rank_fonts(sc_font *font, const char *name, sc_error *error)
{
    FcPattern *wanted = FcNameParse((const FcChar8 *)(*name ? name : "sans\\-serif:bold"));
    if (!wanted)
        return sc_fail(error, "'%.80s' is not a font's name; write it as in 'DejaVu Serif:bold'",
                       name);
    FcResult result;
    FcConfigSubstitute(font->config, wanted, FcMatchPattern);
    FcDefaultSubstitute(wanted);
    font->ranking = FcFontSort(font->config, wanted, FcFalse, NULL, &result);
    FcPatternDestroy(wanted);

    const int count = font->ranking ? font->ranking->nfont : 0;
    font->faces = sc_allocate(count, sizeof(FT_Face), error);
    if (!font->faces)
        return false;
    for (int rank = 0; rank < count && !font->first; rank++)
        font->first = open_face(font, rank);
    return font->first ||
           sc_fail(error, "no font is installed to draw text with; install one, such as DejaVu");
}

sc_font *sc_font_create(const char *name, sc_error *error)
{
    sc_font *font = sc_allocate(1, sizeof *font, error);
    if (!font)
        return NULL;
    font->config = FcInitLoadConfigAndFonts();
    if (!font->config || FT_Init_FreeType(&font->library))
        sc_fail(error, "cannot start fontconfig and FreeType");
    else if (rank_fonts(font, name, error))
        return font;
    sc_font_destroy(font);
    return NULL;
}

void sc_font_destroy(sc_font *font)
{
    if (!font)
        return;
    if (font->library)
        FT_Done_FreeType(font->library); // and with it the faces
    if (font->ranking)
        FcFontSetDestroy(font->ranking);
    if (font->config)
        FcConfigDestroy(font->config);
    free(font->faces);
    free(font);
}

FT_Face sc_font_face_for(sc_font *font, uint32_t character)
{
    for (int rank = 0; rank < font->ranking->nfont; rank++) {
        FcCharSet *characters = NULL;
        FcPatternGetCharSet(font->ranking->fonts[rank], FC_CHARSET, 0, &characters);
        if (characters && FcCharSetHasChar(characters, character) && open_face(font, rank))
            return font->faces[rank];
    }
    return font->first;
}

FT_Library sc_font_library(const sc_font *font)
{
    return font->library;
}
