#include "tests/program/results/examples.hpp"

namespace blockggm::test {

std::string ExampleResults::run(const std::string& arguments) const {
  const Outcome outcome = run_program(folder_, arguments);
  EXPECT_EQ(outcome.status, 0) << arguments << '\n' << outcome;
  return outcome.out;
}

Outcome ExampleResults::run_tool(const Words& command) const {
  return Process(command, folder_.path()).wait();
}

std::string ExampleResults::script(const std::string& name) {
  return fixture("../program/results/" + name);
}

void ExampleResults::make_fit(const std::string& scenario, const std::string& length) const {
  run("simulate --seed 1 -o data " + scenario);
  run("fit data/01.data.csv --groups data/groups.csv --seed 1 --chains 2 -o fit.h5 " + length);
}

void ExampleResults::make_oddly_named_fit() const {
  const std::string rows = file_content(fixture("enumerated/iris.csv"));
  folder_.write("named.csv",
                "\"Température moyenne de l'eau, en été, à Besançon\",<b>Größe</b> & Gewicht,"
                "=Среднегодовая концентрация,年平均気温と降水量の長期的な変化の指標" +
                    rows.substr(rows.find('\n')));
  run("fit named.csv --seed 1 --chains 2 --iterations 300 -o fit.h5");
}

void ExampleResults::make_adjusted_learnt_fit() const {
  run("simulate --seed 1 --p 13 --n 300 --group-size 4 --theta 0.4 -o data");
  const std::string rows = file_content(folder_.path() / "data/01.data.csv");
  folder_.write("aged.csv", "a,b,c,d,e,f,g,h,i,j,k,l,<b>age</b>" + rows.substr(rows.find('\n')));
  run("fit aged.csv --covariates <b>age</b> --group-size 4 --learn-groups free --seed 1 --chains 2 "
      "--burn-in 50 --iterations 2000 -o fit.h5");
}

void ExampleResults::make_smooth() const {
  run("simulate --seed 1 --p 8 --n 20 --curve-points 30 -o curves");
  run("smooth curves/01.data.csv --basis 8 --group-size 2 --chains 2 --burn-in 20 --iterations 100 "
      "-o smooth.h5");
}

void ExampleResults::make_study() const {
  folder_.write("study.ini",
                "[study]\nreplicates = 2\n[data]\np = 6, 8\nn = 80\ngroup-size = 2\ntheta = 0.5\n"
                "[method collapsed]\n[method collapsed-edges]\n");
  run("experiment study.ini --seed 1 --chains 1 --burn-in 20 --iterations 100 -o study.h5");
}

void ExampleResults::make_draws() const {
  folder_.write("path.csv", "0,1,0\n1,0,1\n0,1,0\n");
  run("gwishart --graph path.csv --draws 50 -o draws.h5");
}

}  // namespace blockggm::test
