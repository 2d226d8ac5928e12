#include "server/server.h"

#include <arpa/inet.h>
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <atomic>

#include "io/error.h"
#include "io/files.h"

namespace weft::view {
namespace {

class ViewServer : public testing::Test {
public:
    /// Sends the bytes as they are to the test's own server, and returns the status.
    int status_of(const std::string& request) const {
        const int connection = socket(AF_INET, SOCK_STREAM, 0);
        const sockaddr_in address{AF_INET, htons(server.port()), {htonl(INADDR_LOOPBACK)}, {}};
        std::array<char, 16> reply{};
        if (connect(connection, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0 &&
            send(connection, request.data(), request.size(), MSG_NOSIGNAL) > 0)
            recv(connection, reply.data(), reply.size() - 1, MSG_WAITALL);
        close(connection);
        return std::atoi(reply.data() + 9);
    }
    int get(const std::string& target, const std::string& headers) const {
        return status_of(fmt::format("GET {} HTTP/1.1\r\n{}\r\n", target, headers));
    }
    int post(const std::string& headers) const {
        return status_of(fmt::format("POST /api/state HTTP/1.1\r\n{}\r\n{{}}", headers));
    }

    std::atomic<int> calls = 0;
    Server server{0, [this](std::string_view /*name*/, std::string_view /*body*/) {
                      return Reply{200, std::to_string(++calls)};
                  }};
    std::string host = fmt::format("Host: 127.0.0.1:{}\r\n", server.port());
    std::string token = "X-Weft-Token: " + server.token() + "\r\n";
    std::string length = "Content-Length: 2\r\n";
};

TEST_F(ViewServer, ListensOnTheLoopbackAloneAndSharesItsPortWithNoOther) {
    const std::string sockets = read_file("/proc/net/tcp");
    EXPECT_THAT(sockets, testing::HasSubstr(fmt::format(" 0100007F:{:04X} 00000000:0000 0A", server.port())));
    EXPECT_THROW(Server(server.port(), {}), InputError);
}

TEST_F(ViewServer, DemandsItsToken) {
    EXPECT_EQ(get("/?token=" + server.token(), host), 200);
    EXPECT_EQ(get("/", host), 403);
    EXPECT_EQ(get("/?token=" + server.token().substr(0, 31), host), 403);
    EXPECT_EQ(post(host + length), 403);
    EXPECT_EQ(calls, 0);
    EXPECT_EQ(post(host + token + length), 200);
    EXPECT_EQ(calls, 1);
}

TEST_F(ViewServer, RefusesAForeignHostOrOrigin) {
    EXPECT_EQ(post(fmt::format("Host: other.invalid:{}\r\n", server.port()) + token + length), 403);
    EXPECT_EQ(post(token + length), 403);
    for (const std::string origin : {"http://other.invalid", "null", "http://127.0.0.1:1"})
        EXPECT_EQ(post(fmt::format("{}{}{}Origin: {}\r\n", host, token, length, origin)), 403);
    EXPECT_EQ(calls, 0);
    EXPECT_EQ(post(host + token + length + fmt::format("Origin: http://127.0.0.1:{}\r\n", server.port())), 200);
}

TEST_F(ViewServer, RefusesAnOversizedRequestWithoutReadingIt) {
    EXPECT_EQ(post(host + token + fmt::format("Content-Length: {}\r\n", most_request_bytes + 1)), 413);
    EXPECT_EQ(post(host + token + "Content-Length: 99999999999999999999999\r\n"), 413);
    EXPECT_EQ(post(host + token + "Transfer-Encoding: chunked\r\n"), 411);
    EXPECT_EQ(post(host + token + length + "Content-Encoding: gzip\r\n"), 411);
    std::string padding;
    for (int k = 0; k < 10; ++k) padding += "X-Padding: " + std::string(4000, 'x') + "\r\n";
    EXPECT_EQ(post(host + token + length + padding), 431);
    EXPECT_EQ(calls, 0);
}

TEST_F(ViewServer, ServesNoFiles) {
    for (const std::string path : {"/CMakeCache.txt", "/../README.md", "/api/state"})
        EXPECT_EQ(get(path + "?token=" + server.token(), host), 404);
}

}  // namespace
}  // namespace weft::view
