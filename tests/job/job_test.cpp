#include "guardband/job/job.hpp"

#include <gmock/gmock.h>

#include "support/errors.hpp"

namespace guardband::job {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

Keys demo_keys() {
  return {
      whole_number("snapshots", {1, 1e9}, "").with_default("10"),
      path("sites", ""),
      numbers("lat_deg", {-90, 90}, ""),
      points("route", ""),
      either("mask",
             {choice("", {"IMT-2020"}, ""), path("", ""),
              table("", {number("level_dbm", {-99, 99}, "")}, "")},
             ""),
      table("network",
            {number("freq_mhz", {100, 1e5}, ""), number("load", {0, 1}, "").with_default("0.5"),
             choice("link", {"downlink", "uplink"}, "").with_default("downlink"), flag("kpis", "")},
            ""),
      tables("criterion", {text("name", ""), number("exceeded_pct", {0, 100}, "")}, "")};
}

Job demo_job(const std::string& body, const std::vector<std::string>& overrides = {}) {
  std::vector<Setting> settings;
  settings.reserve(overrides.size());
  for (const std::string& text : overrides) settings.push_back(parse_setting(text, "--set"));
  return {"study = 'demo'\n" + body, "/jobs/a.toml", settings, {{"demo", demo_keys}}};
}

std::string error_of(const std::string& body, const std::vector<std::string>& overrides = {}) {
  return testing::input_error_of([&] {
    demo_job(body, overrides).read_case(0, [](const Section& root) {
      static_cast<void>(root.table("network").number("freq_mhz"));
    });
  });
}

TEST(Job, NamesFileLineAndCause) {
  EXPECT_EQ(error_of("[network]\nfreq = 200"),
            "/jobs/a.toml:3: unknown key network.freq; the nearest valid key is network.freq_mhz");
  EXPECT_EQ(error_of("[network]\nfreq_mhz = 5"),
            "/jobs/a.toml:3: network.freq_mhz = 5 is outside the allowed range [100, 100000]");
  EXPECT_THAT(error_of("[network]\nfreq_mhz = nan"), HasSubstr("outside the allowed range"));
  EXPECT_THAT(error_of("[network]\nfreq_mhz = '200'"),
              HasSubstr(":3: network.freq_mhz = \"200\" is not a number"));
  EXPECT_THAT(error_of("[network]\nload = 1"), HasSubstr(":2: network.freq_mhz is missing"));
  EXPECT_THAT(error_of("snapshots = 1.5"), HasSubstr("is not a whole number"));
  EXPECT_THAT(error_of("\nroute = [[1, 2],\n[3]]"), HasSubstr(":4: route = [3] is not a pair"));
  EXPECT_THAT(error_of("a = = 1"), HasSubstr("a.toml:2: "));
  EXPECT_THAT(error_of("[swep]"), HasSubstr("nearest valid key is sweep"));
  EXPECT_EQ(error_of("", {"network.lod=1"}),
            "--set: unknown key network.lod; the nearest valid key is network.load");
}

TEST(Job, RefusesInputPastItsLimits) {
  EXPECT_THAT(error_of("lat_deg = {from = 0, to = 1, step = 1e-9}"), HasSubstr("the limit is"));
  EXPECT_THAT(error_of("lat_deg = {from = 0, to = 1, step = 0}"), HasSubstr("never reaches"));
  EXPECT_THAT(error_of("[sweep]\nsnapshots = {from = 1, to = 1000, step = 1}\n"
                       "lat_deg = {from = 0, to = 1, step = 0.001}"),
              HasSubstr("the limit is 100000"));
  std::string deep_key = "a";
  for (int i = 0; i < 100'000; ++i) deep_key += ".a";
  EXPECT_THAT(error_of(deep_key + " = 1"), HasSubstr("nested more than 32 deep"));
}

TEST(Job, OverridesTakeWordsValuesAndNamedElements) {
  Job job =
      demo_job("mask = 'IMT-2020'\n[[criterion]]\nname = 'RS.2017'\n[[criterion]]\nname = 'RS'",
               {"network.link=Up Link", "criterion.RS.2017.exceeded_pct=.5", "title=2030",
                "mask.level_dbm=-13", "snapshots=1e6", "lat_deg={from=0.1,to=0.3,step=0.1}",
                "network.kpis=TRUE"});
  EXPECT_EQ(job.title(), "2030");
  job.read_case(0, [](const Section& root) {
    EXPECT_EQ(root.table("network").text("link"), "uplink");
    EXPECT_TRUE(root.table("network").flag("kpis"));
    EXPECT_EQ(root.tables("criterion")[0].number("exceeded_pct"), 0.5);
    EXPECT_FALSE(root.tables("criterion")[1].has("exceeded_pct"));
    EXPECT_EQ(root.table("mask").number("level_dbm"), -13);
    EXPECT_EQ(root.whole_number("snapshots"), 1'000'000);
    EXPECT_THAT(root.numbers("lat_deg"), ElementsAre(0.1, 0.2, 0.3));
  });
  EXPECT_THAT(error_of("[[criterion]]\nname = 'a'", {"criterion.b.exceeded_pct=1"}),
              HasSubstr("names no criterion of the job; it has: a"));
}

TEST(Job, PathsStartFromTheJobOrFromTheWorkingFolder) {
  EXPECT_THAT(demo_job("sites = 's.csv'").resolved_toml(), HasSubstr("\"/jobs/s.csv\""));
  EXPECT_THAT(demo_job("[sweep]\nmask = ['m.csv', 'imt-2020']").resolved_toml(),
              HasSubstr("mask = [\"/jobs/m.csv\", \"IMT-2020\"]"));
  EXPECT_THAT(demo_job("", {"sites=s.csv"}).resolved_toml(),
              HasSubstr(std::filesystem::current_path() / "s.csv"));
  demo_job("sites = 's.csv'").read_case(0, [](const Section& root) {
    EXPECT_EQ(testing::input_error_of([&] { return root.path("sites"); }),
              "/jobs/a.toml:2: sites: no such file or folder: /jobs/s.csv");
  });
}

TEST(Job, SweepsEveryCombinationInFileOrder) {
  const std::string body =
      "[[case]]\nname = 'one'\nsnapshots = 1\n[[case]]\nname = 'two'\nsnapshots = 2\n"
      "[sweep]\n'network.load' = [0.1, 0.2]\nnetwork.freq_mhz = {from = 100, to = 300, step = 100}";
  Job job = demo_job(body);
  EXPECT_EQ(job.case_count(), 12);
  EXPECT_THAT(job.swept_keys(), ElementsAre("case", "network.load", "network.freq_mhz"));
  EXPECT_THAT(job.swept_values(8),
              ElementsAre(SweptValue("two"), SweptValue(0.1), SweptValue(300.0)));
  job.read_case(8, [](const Section& root) {
    EXPECT_EQ(root.whole_number("snapshots"), 2);
    EXPECT_EQ(root.table("network").number("freq_mhz"), 300);
  });
  EXPECT_EQ(demo_job(body, {"network.load=0.3"}).case_count(), 6);
  EXPECT_EQ(demo_job(body, {"sweep.network.link=['uplink', 'downlink']"}).case_count(), 24);
}

TEST(Job, ResolvedJobHoldsTheDefaultsThatAllCasesShareAndReadsBack) {
  const auto read = [](const Section& root) {
    const Section network = root.table("network");
    network.fill_from(network.text("link") == "uplink" ? "freq_mhz = 700" : "freq_mhz = 800");
    EXPECT_GT(network.number("freq_mhz") * network.number("load"), 0);
  };
  Job job = demo_job("title = '\"a\\b\"'\n[sweep]\n'network.link' = ['downlink', 'uplink']");
  job.read_case(0, read);
  job.read_case(1, read);
  EXPECT_THAT(job.resolved_toml(), HasSubstr("load = 0.5"));
  EXPECT_THAT(job.resolved_toml(), Not(HasSubstr("freq_mhz")));

  Job again(job.resolved_toml(), "b.toml", {}, {{"demo", demo_keys}});
  again.read_case(0, read);
  again.read_case(1, read);
  EXPECT_EQ(again.title(), "\"a\\b\"");
  EXPECT_EQ(again.resolved_toml(), job.resolved_toml());
}

TEST(Job, WarnsOfKeysThatNothingRead) {
  Job job = demo_job("snapshots = 5\n[network]\nload = 1\nkpis = true");
  job.read_case(0, [](const Section& root) { EXPECT_TRUE(root.table("network").flag("kpis")); });
  EXPECT_THAT(job.warnings(),
              ElementsAre("/jobs/a.toml:4: network.load has no effect with these settings",
                          "/jobs/a.toml:2: snapshots has no effect with these settings"));
}

}  // namespace
}  // namespace guardband::job
