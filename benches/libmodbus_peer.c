/* A plain libmodbus server, and the one client that reads from every server. Both stay on 127.0.0.1.
 *
 *   libmodbus_peer serve
 *   libmodbus_peer read PORT FIRST_REGISTER WORDS TIMES    prints the reads in a second
 */
#include <arpa/inet.h>
#include <errno.h>
#include <modbus/modbus.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static int fail(const char *what) {
    fprintf(stderr, "%s: %s\n", what, modbus_strerror(errno));
    return 1;
}

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + now.tv_nsec / 1e9;
}

static int serve(void) {
    modbus_t *server = modbus_new_tcp("127.0.0.1", 0);
    modbus_mapping_t *registers = modbus_mapping_new(0, 0, MODBUS_MAX_READ_REGISTERS, 0);
    int listener = modbus_tcp_listen(server, 1);
    struct sockaddr_in address;
    socklen_t size = sizeof address;
    if (listener < 0 || getsockname(listener, (struct sockaddr *)&address, &size) < 0) return fail("listen");
    printf("ready on 127.0.0.1:%d\n", ntohs(address.sin_port));
    fflush(stdout);
    while (modbus_tcp_accept(server, &listener) >= 0) {
        uint8_t request[MODBUS_TCP_MAX_ADU_LENGTH];
        for (int length; (length = modbus_receive(server, request)) >= 0;)
            modbus_reply(server, request, length, registers);
        modbus_close(server);
    }
    return fail("accept");
}

static int read_often(int port, int first, int words, int times) {
    modbus_t *client = modbus_new_tcp("127.0.0.1", port);
    uint16_t values[MODBUS_MAX_READ_REGISTERS];
    modbus_set_slave(client, 1);
    modbus_set_response_timeout(client, 5, 0);
    if (modbus_connect(client) < 0) return fail("connect");
    double start = seconds();
    for (int done = 0; done < times; done++)
        if (modbus_read_registers(client, first, words, values) != words) return fail("read");
    printf("%f\n", times / (seconds() - start));
    return 0;
}

int main(int count, char **words) {
    if (count == 2 && strcmp(words[1], "serve") == 0) return serve();
    if (count == 6 && strcmp(words[1], "read") == 0)
        return read_often(atoi(words[2]), atoi(words[3]), atoi(words[4]), atoi(words[5]));
    fprintf(stderr, "usage: %s serve | read PORT FIRST_REGISTER WORDS TIMES\n", words[0]);
    return 2;
}
