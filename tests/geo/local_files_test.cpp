#include <arpa/inet.h>
#include <fmt/core.h>
#include <sys/socket.h>
#include <unistd.h>

#include "geo/rasters.hpp"
#include "guardband/geo/shapes.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace guardband::geo {
namespace {

/// A port of this test's own, on the loopback address.
class Listener {
 public:
  Listener() {
    socklen_t size = sizeof(address_);
    EXPECT_EQ(bind(socket_, address(), size), 0);
    EXPECT_EQ(listen(socket_, 64), 0);
    EXPECT_EQ(getsockname(socket_, address(), &size), 0);
  }
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  ~Listener() { close(socket_); }

  [[nodiscard]] std::string url() const {
    return fmt::format("http://127.0.0.1:{}/a", ntohs(address_.sin_port));
  }

  void call() {
    const int client = socket(AF_INET, SOCK_STREAM, 0);
    EXPECT_EQ(connect(client, address(), sizeof(address_)), 0);
    close(client);
  }

  [[nodiscard]] bool was_called() const {
    const int caller = accept(socket_, nullptr, nullptr);
    return caller >= 0 && close(caller) == 0;
  }

 private:
  sockaddr* address() { return reinterpret_cast<sockaddr*>(&address_); }

  int socket_ = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0);
  sockaddr_in address_{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
};

std::string vrt_of(std::string_view source) {
  return fmt::format(R"(<VRTDataset rasterXSize="9" rasterYSize="9"><SRS>EPSG:4326</SRS>
    <GeoTransform>0, 1, 0, 9, 0, -1</GeoTransform><VRTRasterBand dataType="Float32" band="1">
    <SimpleSource><SourceFilename>{}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>)",
                     source);
}

TEST(LocalFiles, NoFileLeadsToAServer) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread has started yet.
  setenv("no_proxy", "127.0.0.1", 1);
  CPLSetConfigOption("GDAL_HTTP_TIMEOUT", "1");
  Listener server;
  server.call();
  ASSERT_TRUE(server.was_called());

  testing::ScratchFolder folder;
  const auto expect_refused = [&](const std::filesystem::path& raster) {
    EXPECT_NE(testing::input_error_of([&] {
                return testing::terrain_of(raster).profile({4, 4}, {5, 5});
              }),
              "(accepted)");
  };
  const std::string url = server.url();
  for (const std::string& source :
       {url, "/vsicurl/" + url, "/vsicurl?url=" + url, "/vsicurl_streaming/" + url,
        "/vsizip//vsicurl/" + url + ".zip/a.tif", "WMS:" + url, "NETCDF:\"" + url + "\":z"}) {
    expect_refused(folder.write("direct.vrt", vrt_of(source)));
    // Only GDAL looks into the inner file.
    expect_refused(folder.write("outer.vrt", vrt_of((folder.path() / "direct.vrt").string())));
    EXPECT_FALSE(server.was_called()) << source;
  }
  expect_refused(folder.write("service.xml", "<GDAL_WMS><Service name=\"TiledWMS\"><ServerUrl>" +
                                                 url + "</ServerUrl></Service></GDAL_WMS>"));

  const std::string linked = R"({"type": "Point", "coordinates": [1, 2], "crs": {"type": "link",
      "properties": {"href": ")" +
                             url + "\"}}}";
  const std::string layer = "<OGRVRTDataSource><OGRVRTLayer name=\"a\"><SrcDataSource>" + url +
                            "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>";
  for (const auto& file : {folder.write("a.geojson", linked), folder.write("a.vrt", layer)}) {
    static_cast<void>(testing::input_error_of([&] {
      return read_sites(
          job::Section::from_settings({shape_key("site", "")}, {{"site", file.string(), {}}}),
          "site");
    }));
  }
  EXPECT_FALSE(server.was_called());
}

}  // namespace
}  // namespace guardband::geo
