// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/sound/sound_player.h"

#include "io/path.h"
#include "io/sound/sound_reader.h"

#include <stdlib.h>

struct sc_sound_player {
    char path[PATH_MAX];
    double rate_hz;
    bool repeat;
    sc_patience patience;
    sc_sound_reader *reader;
    bool due;    ///< the path is to be opened at the next read
    bool played; ///< anything has been read in this pass
    bool warned;
};

static void close_reader(sc_sound_player *player)
{
    sc_sound_reader_close(player->reader);
    player->reader = NULL;
}

static bool open_reader(sc_sound_player *player, sc_error *error)
{
    player->due = player->played = false;
    sc_input *input = sc_input_open_patiently(player->path, player->patience, error);
    player->reader = input ? sc_sound_reader_adopt(input, error) : NULL;
    if (player->reader && !sc_sound_reader_set_rate(player->reader, player->rate_hz, error))
        close_reader(player);
    return player->reader != NULL;
}

sc_sound_player *sc_sound_player_create(const char *path, double rate_hz, bool repeat,
                                        sc_patience patience, sc_error *error)
{
    sc_sound_player *player = sc_allocate(1, sizeof *player, error);
    if (!player)
        return NULL;
    *player = (sc_sound_player){
        .rate_hz = rate_hz, .repeat = repeat, .patience = patience, .due = sc_path_may_wait(path)};
    if (sc_path_expand(path, player->path, error) && (player->due || open_reader(player, error)))
        return player;
    free(player);
    return NULL;
}

void sc_sound_player_destroy(sc_sound_player *player)
{
    if (player)
        close_reader(player);
    free(player);
}

sc_read sc_sound_player_read(sc_sound_player *player, float *samples, size_t room, size_t *count,
                             sc_error *error)
{
    *count = 0;
    if (player->due && !open_reader(player, error))
        return SC_READ_FAILED;
    if (!player->reader)
        return SC_READ_END;
    *count = sc_sound_reader_read(player->reader, samples, room);
    player->played = player->played || *count > 0;
    if (*count == room)
        return SC_READ_OK;
    // A repeat would meet the same fault every time.
    const bool faulty = !player->warned && (sc_sound_reader_failed(player->reader, error) ||
                                            sc_sound_reader_damaged(player->reader, error));
    player->warned = player->warned || faulty;
    player->due = player->repeat && player->played;
    close_reader(player);
    return faulty ? SC_READ_FAILED : SC_READ_OK;
}
