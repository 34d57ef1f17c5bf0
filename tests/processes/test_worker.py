from tests.cases import case, column, published


def test_an_analysis_runs_on_postgresql_through_redis_and_a_worker(new_site, postgres, broker):
    site = new_site(DATABASE_URL=postgres.new_database(), REDIS_URL=broker.url).serve().sign_up()
    worker = site.worker()
    analysis = site.analyse(site.create(case("turbine")))
    assert column(analysis["result"]["methods"]["itara-topsis"], "rank") == published("turbine")["itara_topsis"]["rank"]
    assert f"analysis {analysis['id']} started" in worker.output
    assert "started" not in site.web.output
    assert not list(site.folder.rglob("*.sqlite3"))
