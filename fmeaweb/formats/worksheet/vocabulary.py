"""The words of FMEA headings. `*` stands for any letters and `_` for a space; accents and case do not matter."""

CONCEPTS = {
    "title": "*effect*_analysis *effect*_and_criticality_analysis failure_analysis risk_analysis",
    "rpn": """rpn* rpz npr ipr nrp rpi rps risk_priority* risk_score risk_index risk_number risk_rating
        risk_value risikoprior* prioridad_de_riesgo prioridade_de_risco priorite_d*_risque s_x_o_x_d sxoxd пчр
        风险优先 风险顺序 风险系数 風險優先 危険優先 위험우선 ros wpr lpr skor_risiko 危険度 위험도""",
    "criticality": "crit criticality criticite criticidad* kritikalitat 危害度",
    "derived": "ap action_priority priority rank class classification risk_level level_of_risk change 措施优先级",
    "S": """sev severity severe seriousness gravity bedeutung schwere* gravite grav severite severidad*
        gravedad how_bad gravidade gravita severita ernst* znaczenie siddet* keparahan значимост* тяжест* 严重
        严酷 嚴重 厳しさ 重大 影響度 심각 schaden*hohe schaden*ausma* ausma* tragweite severit* dotkliwos*
        重篤 致命度 深刻度 影响程度 影響程度 영향도 중대""",
    "O": """occ occur* ocurr* ocorr* prob probab* likelihood freq frequen* frecuen* auftret* auftritt*
        *wahrscheinlichkeit haufigkeit apparition kans wystep* olasilik kejadian возникнов* вероятност* частот*
        how_often ocu 频度 频率 频数 发生 概率 頻度 發生 発生 발생 lkh prawdopodob* czestos* czestotliw* siklik
        ihtimal kemungkinan peluang keterjadian frekuensi accadiment* chance 可能性 確率 빈도 확률 가능성""",
    "D": """det detec* nondetec* undetec* dectection entdeck* erkenn* rilev* ontdek* wykryw* saptan* tespit
        deteksi обнаруж* 探测 检测 检出 探測 偵測 難檢 検出 검출 kesfed* belirlenebil* fark_edil* выявл* 탐지
        検知 察觉""",
    "E": "expected_cost* cost_rating",
    "mode": """failure_mode* failuremode* fail_mode* fault_mode* error_mode* mode*_of_failure failure_type* fm
        fehlerart* fehlermod* ausfallart* mode*_de_defaillance* modo*_de_fall* modo*_de_falha* modo*_di_guasto
        modo*_potencial*_de_fal* faalwijze* faalvorm* hata_turu mode_kegagalan вид*_отказ* 失效模式 故障模式
        故障モード 고장_형태 고장형태 고장_모드 고장모드 hata_modu ariza_modu ariza_turu hata_tipi moda_kegagalan
        mod*_kegagalan rodzaj_wady rodzaj_uszkodz* tryb_awarii modalita_di_guasto режим*_отказ* 故障形態
        不良モード""",
    "controls": """control* prevention preventive preventative safeguard* barrier* verification vermeidung* pruf*
        prevencion prevencao controll* kontrol* контрол* 控制 预防 管制 管理 관리 protect* safety_mechanism*
        safety_measure* existing_measure* pengendalian pencegahan zapobieg* zabezpiecz* profilakti* профилакт*
        予防 コントロール risikobeherrsch*
        예방 통제""",
    "action": """action* recommend* mitigat* countermeasure* remed* improvement* corrective *massnahme* accion*
        acao acoes azion* actie* maatregel* recomend* recommand* действи* рекоменд* 措施 建议 对策 対策 조치
        treatment* risk_response* response_plan* response_strateg*
        contingency reduction handling abhilfe* mitigac* mitigaz* mitygac* contromisur*
        onlem* aksiyon* faaliyet* eylem* tindakan mitigasi rekomendasi dzialani* мероприят* меры реагирован* 対応
        処置 是正 对应 应对 缓解 改善 대책 대응 개선 완화""",
    "cause": """cause* causa* mechanism* fc why *ursache* oorza* przyczyn* neden* penyebab причин* 原因 起因
        机理 원인 sequence*_of_events foreseeable_sequence* sebep* sebab sumber 要因""",
    "effect": """effect* effet* efecto* efeito* effett* fe consequence* consecuencia* consequencia* impact* harm
        *folge *folgen *auswirkung* gevolg* skut* etki* efek dampak последстви* 后果 影响 後果 效应 影響 영향
        harms impatto conseguenz* wplyw* konsekwenc* akibat sonuc* влияни* ущерб* 危害 伤害 schaden
        위해""",
    "failure": """failure* fault* fehler fehlfunktion* ausfall defaillance* falla* fallo* falha* guasto wada wady
        go*_wrong defaut* fehlerbeschreib* fehlerbild* отказ* 失效 故障 고장 ariza* hata hatasi kegagalan gagal
        awari* uszkodz* guasti difett* 不具合 불량""",
    "hazard": """hazard* risk risks defect* problem* issue* error* scenario weak_point* riesgo risque risco 风险
        hazardous symptom* threat* risiko risiken gefahr* gefahrdung* rischio rischi pericol* ryzyk* zagrozeni*
        tehlike* bahaya danger* peligro* perigo* riesgos risques riscos риск* опасност* угроз* リスク ハザード
        風險 危险
        리스크 위험""",
    "key": """id key no nr n number num ref code # 序号 编号 lp sira nomor № 番号 編號 번호""",
    "item": """item* component* part parts process* step* operation* system* subsystem* element* equipment
        asset assembly module station unit bauteil* komponente* prozess* *element composant* organe equipement
        etape componente* proceso* processo* etapa elemento* operacion operacao 项目 过程 工序 部件 零件 工程
        공정 stage* phase* task* activit* area device* machine* feature* service* parca* oge bilesen*
        surec* proses* komponen fase etap* czesc* операци* процесс* компонент* элемент* узел 項目 部品 组件 항목
        부품 요소""",
    "function": """function* requirement* funktion* fonction* funcion* funcao funzione 功能 要求 機能 fonksiyon*
        islev* fungsi funkcj* функци* 기능""",
    "expert": """expert* rater* assessor* evaluator* respondent* reviewer* participant* judge* dm tm decision_maker*
        your_name team_member* member* bewerter* evaluador* avaliador* especialista* evaluateur* 专家 评估人""",
    "owner": """owner* resp responsib* responsab* responsave* who assigned* assignee verantwort* pilote 责任 负责
        sorumlu* odpowiedzial* wlasciciel* penanggung* pic ответствен* владелец 担当 責任 책임 담당""",
    "due": """due deadline target_date target_completion* completion_date when termin echeance delai plazo
        prazo 完成日期 scadenza срок 期限 기한""",
    "status": """status statut estado 状态 stato durum статус 状態 상태""",
    "taken": "taken implemented completed done getroffen* umgesetzt* prises realisees tomadas 采取",
    "after": """after new revised residual post result* reassess* re_assess* reeval* re_eval* rerat* re_rat*
        final updated improved mitigated optimi* target future predicted nach neu* verbessert* *ergebnis* apres
        nouve* anderungsstand residuel* despues nuev* revisad* apos nov* depois 措施结果 措施后 改进后 改善后
        结果 优化 res restrisiko residu* reduced
        dopo sonrasi setelah po остаточн* после 対策後 改善後 残留 剩余
        残余 잔여 조치_후 개선_후 최적화""",
    "before": """before initial original current existing pre present inherent unmitigated vor aktuell* derzeit*
        avant actuel* antes actual* atual* inicial* 现行 当前 brut gross raw baseline iniziale 現行 現状 초기
        현재""",
    "mean": "mean avg average median consensus overall total max aggregated mittel* moyenne promedio media 平均",
    "category": "categor* kategor* type* kind domain* class* group* rate typ tipo 类别 分類 분류",
    "situation": "situation* situacion situacao situazione scenario* szenario* 危险情况 危険状態",
    "product": "product produkt produit producto prodotto score exposure skor punteggio",
    "step": "step* focus* operation* stage* etape* etapa* *schritt* 工序 步骤 주_공정",
    "confidence": "confidence reliability certainty",
    "comment": """comment* note notes remark* rationale justification reason* bemerkung* 备注 catatan uwagi
        примечани* 備考 비고""",
    "name": """name title summary description mode modes statement event* beschreibung bezeichnung descripcion
        descricao descrizione deskripsi opis описание 描述 名称 内容 설명""",
    "filler": """potential* possible possibles of the a an and or to for on in by with rating* score* ranking
        value index level scale s x local next higher end customer design analysis method* means type functional
        root date word* text term criteria moglich* potenzi* potentiel* potencial* de du des d la le del da do
        der non fmea dfmea pfmea fmeca amdec amef amfe 潜在 的 度 数 性 等级 estimated foreseeable mogliche
        potansiyel olasi potensi* potenziale potencjaln* потенциальн* tingkat 잠재적 잠재 도 성 분석""",
}

# Misspellings of these are put right.
SPELLINGS = (
    "failure",
    "severity",
    "occurrence",
    "detection",
    "detectability",
    "probability",
    "likelihood",
    "frequency",
)

# Sets of lone letters, each in the order severity, occurrence, detection.
ALPHABETS = ("SOD", "BAE", "GFD", "GOD", "SPD", "SLD", "SFD", "GPD", "GPR", "GFN", "ILD", "CLD")
PAIRS = ("SO", "BA", "GF", "GO", "SP", "SL", "IP", "IL", "CL", "GP", "SF", "CP", "AW", "SW", "AE")

FOOTER = r"""(prepared|approved|reviewed|checked|compiled|signed|issued|created|authori[sz]ed|verified)\ (by|on)\b
    |(signatures?|sign[ -]?off|date|notes?|legend|key|(grand\ |sub)?totals?|sum|average|mean|max(imum)?|revision
    |author|version|summe|datum|unterschrift|erstellt|freigegeben|visa|firma|fecha|assinatura|legende|leyenda
    |elabor[oó]|revis[oó]|aprob[oó]
    |编制|审核|批准|合计|备注|日期)(\ rpn)?\s*(:|：|$)
    |(erstellt|geprüft|freigegeben)\ von|(rédigé|approuvé|validé)\ par|(elaborado|aprobado|aprovado|revisado)\ por
    |page\ \d+|©|copyright\b"""

TOTALS = r"((grand |sub)?totals?|sum|average|mean|max(imum)?|summe|合计)( rpn)?\W*"

DITTO = {
    '"',
    "''",
    "〃",
    "”",
    "“",
    "↑",
    "ditto",
    "dito",
    "idem",
    "as above",
    "same as above",
    "see above",
    "s.o.",
    "同上",
}
