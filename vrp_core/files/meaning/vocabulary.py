"""The ideas that headers are made of, each with its words.

The languages are English, Indonesian, Spanish, Portuguese, German, French and Chinese. Words are
in lower case, without accents, and in the singular; `words` takes care of the rest. A word may
stand for several ideas, and then the rest of the header and the values decide.
"""

_WORDS = {
    # Where
    "lat": "lat latitude lattitude latitud lintang breitengrad breite 纬度 緯度",
    "lon": (
        "lon lng long longitude longtitude longitud bujur langengrad laengengrad lange laenge "
        "经度 經度"
    ),
    "x": "x easting 横坐标",
    "y": "y northing 纵坐标",
    "coordinates": (
        "coord coordinate cord coor koordinat koordinate coordenada coordonnee gps geo geometry "
        "geolocation wkt position pos posisi posicion posicao centroid 坐标 座標"
    ),
    "address": (
        "address addr adress street alamat jalan direccion domicilio calle endereco rua logradouro "
        "adresse anschrift strasse rue 地址 osoite katuosoite lahiosoite toimitusosoite katu "
        "gatuadress leveransadress gata"
    ),
    # Who
    "id": (
        "id identifier uid uuid key code ref reference kode codigo cod clave kennung identifiant "
        "编号 编码 代码 单号"
    ),
    "number": "no nr num number nomor numero nro nummer n index idx sno 序号 号",
    "name": ("name label title nama nombre nome razon bezeichnung nom libelle 名称 姓名 名字 名"),
    "customer": (
        "customer cust client consignee recipient store shop outlet company pelanggan konsumen "
        "penerima toko cliente tienda loja destinatario kunde firma empfanger filiale magasin "
        "客户 顾客 门店 收货人"
    ),
    "place": (
        "stop node point location loc place site city town facility bin school vertex lokasi titik "
        "tempat kota nodo punto parada lugar ubicacion ciudad ponto local cidade stopp standort "
        "ort knoten stadt noeud lieu arret ville 节点 地点 站点 位置 城市 点"
    ),
    "order": (
        "order job task visit shipment request pesanan pedido orden auftrag auftrags bestellung "
        "commande 订单 任务"
    ),
    "depot": (
        "depot depo warehouse hub dc wh base garage yard gudang pool deposito almacen bodega cedis "
        "armazem cd lager entrepot 仓库 配送中心 车场 物流中心"
    ),
    "type": ("type kind role category class jenis tipe kategori tipo categoria typ art 类型 类别"),
    "phone": (
        "phone tel telephone mobile whatsapp telepon telp hp wa telefono celular telefone telefon "
        "handy portable 电话 手机"
    ),
    "notes": (
        "note notes comment remark instruction memo catatan keterangan nota observacion comentario "
        "observacao observacoes obs notiz bemerkung hinweis remarque commentaire 备注"
    ),
    # How much
    "demand": "demand demands dem permintaan demanda bedarf nachfrage demande 需求量 需求",
    "quantity": (
        "qty quantity load size amount payload cargo jumlah kuantitas muatan cantidad carga "
        "quantidade qtd qtde menge ladung quantite qte charge 数量 货量 量"
    ),
    "weight": "weight wt mass berat bobot peso gewicht poids 重量 载重量 载重",
    "volume": "volume vol cube cubic volumen cubagem 体积 容积",
    "pieces": (
        "unit units piece pcs item pallet package pkg parcel box crate carton case bag tote "
        "container "
        "passenger pax student seat palet paket koli dus karton galon tabung unidad unidade caja "
        "bulto paquete caixa pacote stuck palette kiste colis 件数 件 箱 托盘"
    ),
    "capacity": (
        "capacity capacities cap payload kapasitas capacidad capacidade kapazitat kapazitaet "
        "nutzlast zuladung capacite 容量 载重量 载重 运力"
    ),
    "delivery": (
        "delivery deliveries deliver drop dropoff destination dest pengiriman kirim antar tujuan "
        "linehaul "
        "entrega destino liefer lieferung ziel livraison 配送 送货 交货 送达 收货"
    ),
    "pickup": (
        "pickup pick collect collection return returns jemput recogida recoleccion coleta abholung "
        "collecte ramassage backhaul 取货 回收"
    ),
    "priority": (
        "priority prio urgency importance prioritas prioridad prioridade prioritat prioritaet "
        "priorite 优先级"
    ),
    "prize": "prize penalty penalti penalizacion penalidade strafe penalite 惩罚",
    "unserved": "drop dropped skip skipped unserved unassigned unvisited missed",
    # When
    "time": (
        "time hour datetime waktu jam tiempo hora horario tempo zeit uhrzeit temps heure horaire "
        "时间 时刻"
    ),
    "date": "date day tanggal tgl hari fecha dia data datum tag jour 日期",
    "window": (
        "window tw slot timeslot jendela ventana franja janela fenster fenetre creneau plage "
        "时间窗口 时间窗 时段"
    ),
    "start": (
        "start begin from origin source departure left lower lb mulai awal dari asal inicio "
        "inicial desde origen origem von ab beginn anfang debut depart origine "
        "开始 起始 起点 出发 左 下限"
    ),
    "end": (
        "end finish to until till right upper ub selesai akhir sampai ke fin final hasta fim ate "
        "termino bis ende nach 结束 终点 右 上限"
    ),
    "opens": (
        "open opens opening earliest early ready after et buka apertura abre abertura temprano "
        "offnung offnungs oeffnung fruhest fruheste fruhester fruhestens ouverture tot 最早 营业"
    ),
    "closes": (
        "close closes closing latest late due deadline before by lt tutup tenggat cierre cierra "
        "tarde fechamento fecha prazo schluss schliessung spatest spateste spatester spatestens "
        "frist fermeture tard 最晚 最迟 截止"
    ),
    "service": (
        "service svc serv unload unloading handling dwell stay processing layanan pelayanan "
        "bongkar servicio atencion descarga servico atendimento entlade stand halte dechargement "
        "服务 卸货 停留"
    ),
    "setup": "setup parking parkir rust rustzeit estacionamiento",
    "release": "release rilis liberacion liberacao freigabe",
    "duration": "duration dur length durasi lama duracion duracao dauer duree 时长",
    "arrival": "arrival arrive tiba kedatangan llegada chegada ankunft arrivee 到达",
    "shift": (
        "shift work working route tour driving operating available kerja jornada turno trabajo "
        "trabalho schicht arbeits travail tournee 工作 班次 行驶"
    ),
    "break": "break lunch rest istirahat descanso almuerzo almoco pausa pause 休息",
    "overtime": "overtime lembur uberstunden 加班",
    # Vehicles
    "vehicle": (
        "vehicle veh truck van car bus fleet lorry drone courier kendaraan armada truk mobil "
        "vehiculo camion flota veiculo caminhao frota fahrzeug lkw flotte vehicule 车辆 车队 车"
    ),
    "plate": (
        "plate registration licence license nopol plat placa patente matricula kennzeichen "
        "immatriculation 车牌号 车牌"
    ),
    "model": "model modelo modele 车型",
    "driver": "driver sopir supir conductor chofer motorista fahrer chauffeur 司机",
    "count": (
        "count qty quantity amount units jumlah cantidad quantidade anzahl nombre nb 数量 数"
    ),
    "cost": (
        "cost price rate fee tariff biaya ongkos tarif costo coste custo kosten cout frais "
        "invoice credit tagihan harga precio importe valor preco preis betrag prix "
        "montant 金额 成本 费用"
    ),
    "fixed": "fixed startup setup base daily use tetap fijo fixo fix fixe 固定 启动",
    "variable": "variable var running fuel variabel variavel 可变 变动 运输",
    "distance": (
        "distance dist range mileage jarak distancia autonomia entfernung distanz strecke "
        "reichweite 距离 里程"
    ),
    "range": "range autonomia autonomie reichweite jangkauan 续航",
    "hourly": "hourly stundensatz stundenlohn 时薪",
    "factor": "factor multiplier faktor fator facteur 系数",
    "matrix": "matrix matrices matriks matriz matrice 矩阵",
    "speed": "speed velocity kecepatan velocidad velocidade geschwindigkeit vitesse 速度",
    "trips": "trip rit ritase viaje viagem viagens fahrt voyage 趟次",
    "reload": "reload loading turnaround muat recarga belade rechargement 装货",
    "returns": "return returns roundtrip kembali regresa retorno retorna ruckkehr retour 返回",
    "skill": (
        "skill equipment requirement require required capability capabilities req keahlian "
        "habilidad competence 技能"
    ),
    "status": "status available availability active enabled estado disponible activo ativo 状态",
    # Qualifiers
    "max": "max maximum limit maks maksimal maksimum batas maximo maxima limite maximal 最大",
    "min": "min minimum minimo minima",
    "per": "per por pro par 每 单位",
    "level": "level nivel tingkat niveau stufe 等级",
    "total": (
        "total totals subtotal sum grand jumlah suma soma summe gesamt somme totaux 合计 总计 总"
    ),
    "mean": "avg average mean rata media promedio 平均",
    # What was noted about a row, and asks nothing of the plan
    "record": (
        "created creation updated modified timestamp placed ordered booked booking received actual "
        "last previous history eta travel transit scheduled planned predicted delay std dev "
        "lead tempuh dibuat creado criado erstellt 创建 下单 更新"
    ),
    "unit": "decimal degree deg dd wgs84 grad derajat utc hh mm hhmm ss usd eur idr rp",
    "": (
        "of the at on in is a an for de del da do la el le du des d der di garis home "
        "value val up off info data estimated est expected preferred requested full "
        "gross net plus geographische 的 是否"
    ),
}

IDEAS: dict[str, set[str]] = {}  # of each word
for _idea, _words in _WORDS.items():
    for _word in _words.split():
        IDEAS.setdefault(_word, set()).add(_idea)
