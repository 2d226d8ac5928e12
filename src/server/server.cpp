#include "server/server.h"

#include <fmt/core.h>
#include <httplib.h>

#include <charconv>
#include <optional>
#include <random>

#include "engine/scene/page.h"
#include "io/error.h"

namespace weft::view {
namespace {

constexpr const char* loopback = "127.0.0.1";
constexpr std::size_t most_header_bytes = 32'768;

std::string new_token() {
    std::random_device source("/dev/urandom");
    return fmt::format("{:08x}{:08x}{:08x}{:08x}", source(), source(), source(), source());
}

/// Takes as long wherever the two differ.
bool is_same_secret(std::string_view given, std::string_view secret) {
    unsigned difference = given.size() == secret.size() ? 0 : 1;
    for (std::size_t k = 0; k < std::min(given.size(), secret.size()); ++k)
        difference |= static_cast<unsigned char>(given[k] ^ secret[k]);
    return difference == 0;
}

/// Decided before the body is read. A foreign Host is a page that has pointed its own name at this machine.
std::optional<Reply> objection_to(const httplib::Request& request, int port, std::string_view token) {
    const std::string host = request.get_header_value("Host");
    if (request.get_header_value_count("Host") != 1 ||
        (host != fmt::format("{}:{}", loopback, port) && host != fmt::format("localhost:{}", port)))
        return failure(403, "foreign Host");
    std::size_t header_bytes = 0;
    for (const auto& [name, value] : request.headers) header_bytes += name.size() + value.size();
    if (header_bytes > most_header_bytes) return failure(431, "the headers are too large");
    for (std::size_t k = 0; k < request.get_header_value_count("Origin"); ++k)
        if (request.get_header_value("Origin", k) != "http://" + host) return failure(403, "foreign Origin");
    if (!is_same_secret(
            request.method == "GET" ? request.get_param_value("token") : request.get_header_value("X-Weft-Token"),
            token))
        return failure(403, "open the address that `weft view` printed, with its token");
    if (request.method == "GET") return std::nullopt;
    if (request.method != "POST") return failure(405, "only GET and POST are served");
    // The library would read or inflate these without a limit.
    if (request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding") ||
        !request.has_header("Content-Length"))
        return failure(411, "a call needs a Content-Length and a plain body");
    const std::string length = request.get_header_value("Content-Length");
    std::size_t bytes = 0;
    if (std::from_chars(length.data(), length.data() + length.size(), bytes).ec != std::errc{} ||
        bytes > most_request_bytes)
        return failure(413, "the request is too large");
    return std::nullopt;
}

void send(Reply reply, httplib::Response& response) {
    response.status = reply.status;
    response.body = std::move(reply.body);
    response.set_header("Content-Type", reply.type);
}

}  // namespace

Server::Server(int port, Answer answer) : http_(std::make_unique<httplib::Server>()), token_(new_token()), port_(port) {
    // The library's default would let another program listen on the same port.
    http_->set_socket_options([](socket_t socket) {
        const int yes = 1;
        setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    http_->set_tcp_nodelay(true);
    // What follows a refused head must never be read as another request.
    http_->set_keep_alive_max_count(1);
    http_->set_keep_alive_timeout(1);
    http_->set_payload_max_length(most_request_bytes);
    http_->set_default_headers({{"Cache-Control", "no-store"},
                                {"Referrer-Policy", "no-referrer"},
                                {"X-Content-Type-Options", "nosniff"},
                                {"X-Frame-Options", "DENY"}});
    http_->set_pre_routing_handler([this](const httplib::Request& request, httplib::Response& response) {
        // Compressing takes far longer than sending over the loopback, and the library has no switch for it.
        const_cast<httplib::Headers&>(request.headers).erase("Accept-Encoding");
        std::optional<Reply> objection = objection_to(request, port_, token_);
        if (!objection) return httplib::Server::HandlerResponse::Unhandled;
        send(std::move(*objection), response);
        return httplib::Server::HandlerResponse::Handled;
    });
    http_->Get("/", [](const httplib::Request& /*request*/, httplib::Response& response) {
        send({200, page_with(), "text/html; charset=utf-8"}, response);
    });
    http_->Post("/api/([a-z]{1,20})",
                [answer = std::move(answer)](const httplib::Request& request, httplib::Response& response) {
                    send(answer(request.matches[1].str(), request.body), response);
                });
    if (port == 0) port_ = http_->bind_to_any_port(loopback);
    if (port == 0 ? port_ < 0 : !http_->bind_to_port(loopback, port))
        throw InputError("--port", fmt::format("cannot listen on {}:{}", loopback, port));
    listener_ = std::thread([this] { http_->listen_after_bind(); });
    // It cannot be stopped before it runs.
    while (!http_->is_running()) std::this_thread::yield();
}

Server::~Server() {
    http_->stop();
    listener_.join();
}

std::string Server::url() const { return fmt::format("http://{}:{}/?token={}", loopback, port_, token_); }

}  // namespace weft::view
