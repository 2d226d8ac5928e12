#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <thread>

#include "server/api.h"

namespace httplib {
class Server;
}

namespace weft::view {

inline constexpr std::size_t most_request_bytes = std::size_t{1} << 20U;

/// Serves the page and its calls on the loopback address for as long as it lives, to those who know its token.
class Server {
public:
    using Answer = std::function<Reply(std::string_view name, std::string_view body)>;

    /// Port 0 stands for any that is free. Throws InputError.
    Server(int port, Answer answer);
    Server(const Server&) = delete;
    Server& operator=(const Server&) = delete;
    ~Server();

    int port() const { return port_; }
    const std::string& token() const { return token_; }
    std::string url() const;

private:
    std::unique_ptr<httplib::Server> http_;
    std::string token_;
    int port_;
    std::thread listener_;
};

}  // namespace weft::view
